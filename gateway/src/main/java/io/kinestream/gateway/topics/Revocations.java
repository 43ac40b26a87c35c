package io.kinestream.gateway.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.gateway.formats.Bodies;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * The least accepted generation of each subject's token. Copies of the gateway share it in Kafka.
 */
public final class Revocations implements AutoCloseable {
  private final Map<String, Long> generations = new ConcurrentHashMap<>();
  private final TopicFollower follower;

  /** Reads every revocation so far before it returns, and then follows new ones. */
  public Revocations(KafkaConnection kafka) {
    TopicReader reader =
        TopicReader.fromStart(kafka, List.of(GatewayTopics.revocations(kafka)), false);
    try {
      reader.readToEnd(this::add);
    } catch (KafkaException e) {
      reader.close();
      throw KafkaAdmin.explain(kafka, e);
    }
    follower = new TopicFollower("revocations", reader, this::add);
  }

  public long generation(String subject) {
    return generations.getOrDefault(subject, 0L);
  }

  /** Revokes the subject's token: here once Kafka has the record, and elsewhere a moment later. */
  public CompletableFuture<Void> revoke(String subject, TopicWriter writer) {
    long next = generation(Bodies.name("subject", subject)) + 1;
    return writer.revoke(subject, next).thenRun(() -> generations.merge(subject, next, Math::max));
  }

  private void add(ConsumerRecord<byte[], byte[]> record) {
    String value = record.value() == null ? "" : new String(record.value(), UTF_8);
    if (record.key() != null && value.matches("\\d{1,17}")) {
      generations.merge(new String(record.key(), UTF_8), Long.parseLong(value), Math::max);
    }
  }

  @Override
  public void close() {
    follower.close();
  }
}
