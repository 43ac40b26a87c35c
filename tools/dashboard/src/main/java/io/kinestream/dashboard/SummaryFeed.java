package io.kinestream.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.wire.packets.PacketLimits;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the last days of the summaries topic into a fleet, on a thread of its own, so that days of
 * history do not hold up the live results. The topic need not exist yet.
 */
final class SummaryFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SummaryFeed.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MAX_BYTES = 1 << 20;
  private static final long RETRY_MILLIS = 5000;

  /** The year 2200, beyond which no packet is taken. */
  private static final long MAX_MICROS = 7_258_118_400_000_000L;

  private final Thread thread;
  private volatile boolean closing;

  SummaryFeed(KafkaConnection kafka, Fleet fleet) {
    thread = new Thread(() -> read(kafka, fleet), "kinestream-dashboard-summaries");
    thread.setDaemon(true);
    thread.start();
  }

  private void read(KafkaConnection kafka, Fleet fleet) {
    boolean told = false;
    while (!closing) {
      try (TopicReader reader = new TopicReader(kafka, starts(kafka), true)) {
        while (!closing) {
          reader.poll(record -> add(record.value(), fleet));
        }
        // The interruption has done its work, and would make closing fail.
        Thread.interrupted();
      } catch (RuntimeException e) {
        if (!closing) {
          if (!told) {
            LOG.warn("The dashboard cannot read the summaries, and will keep trying.", e);
          }
          told = true;
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
        }
      }
    }
  }

  private static Map<TopicPartition, Long> starts(KafkaConnection kafka) {
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      return admin.offsetsAt(
          List.of(kafka.topics().summaries()),
          Instant.now().minus(Duration.ofDays(RecentDays.MAX_DAYS + 1)));
    }
  }

  static void add(byte @Nullable [] value, Fleet fleet) {
    try {
      JsonNode summary =
          value == null || value.length > MAX_BYTES ? JSON.missingNode() : JSON.readTree(value);
      long start = summary.path("start_us").longValue();
      if (isName(summary.path("subject").asText())
          && summary.path("start_us").isIntegralNumber()
          && start > -MAX_MICROS
          && start < MAX_MICROS
          && Stream.of("activity_s", "worn_activity_s")
              .flatMap(field -> summary.path(field).propertyStream())
              .allMatch(activity -> isName(activity.getKey()))) {
        fleet.addSummary(
            summary,
            PeriodUnit.valueOf(summary.path("period").asText().toUpperCase(Locale.ROOT)),
            ZoneId.of(summary.path("zone").asText()));
      } else {
        fleet.addUnreadable();
      }
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      fleet.addUnreadable();
    }
  }

  private static boolean isName(String text) {
    return !text.isEmpty() && text.length() <= PacketLimits.MAX_NAME_CHARS;
  }

  @Override
  public void close() {
    closing = true;
    thread.interrupt();
    try {
      thread.join(RETRY_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
