package io.kinestream.gateway.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.store.ResultJson;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Each subject's last written activity. It is only a copy of the end of the activities topic, which
 * it reads without waiting for commits.
 */
public final class NewestActivities implements AutoCloseable {
  private static final int MAX_SUBJECTS = 100_000;
  private static final long HISTORY_RECORDS = 200_000;
  private static final int MAX_RECORD_BYTES = 4096;

  /** An activity, and the time since it was written. */
  public record Newest(Activity activity, long ageMillis) {}

  /** Most records are replaced before anyone asks, so they are parsed only then. */
  private record Written(byte[] json, long timeMillis) {}

  /** In order of writing, so that the subject heard from longest ago is dropped first. */
  private final Map<String, Written> subjects = new LinkedHashMap<>();

  private final TopicFollower follower;

  /** Reads the recent activities before it returns, and then follows new ones. */
  public NewestActivities(KafkaConnection kafka) {
    Map<TopicPartition, Long> ends;
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      ends = admin.endOffsets(List.of(kafka.topics().activities()));
    }
    Map<TopicPartition, Long> starts = new HashMap<>(ends);
    starts.replaceAll((partition, end) -> Math.max(0, end - HISTORY_RECORDS / ends.size()));
    TopicReader reader = new TopicReader(kafka, starts, false);
    try {
      reader.readToEnd(record -> add(record, record.timestamp()));
    } catch (KafkaException e) {
      reader.close();
      throw KafkaAdmin.explain(kafka, e);
    }
    // Another machine's clock stamped the records, so ours dates those that come from now on.
    follower =
        new TopicFollower("activities", reader, record -> add(record, System.currentTimeMillis()));
  }

  public Optional<Newest> of(String subject) {
    Written written;
    synchronized (subjects) {
      written = subjects.get(subject);
    }
    try {
      return written != null
              && ResultJson.read(written.json) instanceof Activity activity
              && activity.stream().subject().equals(subject)
          ? Optional.of(
              new Newest(activity, Math.max(0, System.currentTimeMillis() - written.timeMillis)))
          : Optional.empty();
    } catch (InputException notAResult) {
      return Optional.empty();
    }
  }

  private void add(ConsumerRecord<byte[], byte[]> record, long timeMillis) {
    if (record.key() == null
        || record.value() == null
        || record.key().length + record.value().length > MAX_RECORD_BYTES) {
      return;
    }
    String subject = new String(record.key(), UTF_8);
    synchronized (subjects) {
      if (subjects.remove(subject) == null && subjects.size() == MAX_SUBJECTS) {
        subjects.remove(subjects.keySet().iterator().next());
      }
      subjects.put(subject, new Written(record.value(), timeMillis));
    }
  }

  @Override
  public void close() {
    follower.close();
  }
}
