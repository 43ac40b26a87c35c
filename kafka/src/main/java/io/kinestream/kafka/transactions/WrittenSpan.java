package io.kinestream.kafka.transactions;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** A stretch of the wall clock in which records were written, with both ends included. */
public record WrittenSpan(Instant from, Instant to) {
  /**
   * Producers' clocks differ, so a record of the span may lie behind one stamped this much later.
   */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

  public WrittenSpan {
    if (to.isBefore(from)) {
      to = from;
    }
  }

  /** Gives the records with a value whose timestamps lie in the span. */
  void read(
      KafkaConnection kafka,
      List<String> topics,
      boolean committedOnly,
      Consumer<ConsumerRecord<byte[], byte[]>> records) {
    Map<TopicPartition, Long> starts;
    Map<TopicPartition, Long> ends;
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      starts = admin.offsetsAt(topics, from);
      ends = admin.offsetsAt(topics, to.plus(CLOCK_SKEW));
    }
    try (TopicReader reader = new TopicReader(kafka, starts, committedOnly)) {
      reader.readTo(
          ends,
          record -> {
            if (record.value() != null
                && record.timestamp() >= from.toEpochMilli()
                && record.timestamp() <= to.toEpochMilli()) {
              records.accept(record);
            }
          });
    }
  }
}
