package io.kinestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.transactions.TransactionalSink;
import io.kinestream.kafka.wire.Rejection;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.Transition;
import io.kinestream.models.store.ResultJson;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Exactly-once Flink sinks on our topics. They commit at each checkpoint, so the job must take
 * checkpoints.
 */
public final class KafkaSinks {
  /** Turns a value into a record. */
  @FunctionalInterface
  public interface Encoder<T> extends Serializable {
    ProducerRecord<byte[], byte[]> encode(T value);
  }

  /**
   * The most that brokers allow by default. A job that is down for longer loses its last
   * transaction.
   */
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

  private static final String TIMEOUT_PROPERTY = "transaction.timeout.ms";

  private KafkaSinks() {}

  /** How long the brokers let a sink's transaction stay open. */
  public static Duration transactionTimeout(KafkaConnection kafka) {
    String chosen = kafka.clientProperties(Map.of()).getProperty(TIMEOUT_PROPERTY);
    try {
      return chosen == null
          ? TRANSACTION_TIMEOUT
          : Duration.ofMillis(Long.parseLong(chosen.strip()));
    } catch (NumberFormatException e) {
      throw new InputException(TIMEOUT_PROPERTY + " in --kafka-config is not a whole number.", e);
    }
  }

  /** Writes each kind of result to its topic. One transaction covers all three. */
  public static Sink<Result> results(KafkaConnection kafka) {
    String activities = kafka.topics().activities();
    String transitions = kafka.topics().transitions();
    String intents = kafka.topics().intents();
    return exactlyOnce(
        kafka,
        "results",
        kafka.topics().results(),
        result -> {
          String topic =
              result instanceof Activity
                  ? activities
                  : result instanceof Transition ? transitions : intents;
          return new ProducerRecord<>(
              topic, result.stream().subject().getBytes(UTF_8), ResultJson.write(result));
        });
  }

  public static Sink<Rejection> rejections(KafkaConnection kafka) {
    return rejections(kafka, "rejected");
  }

  /** Writes to the rejected topic, under transactions named as in {@link #exactlyOnce}. */
  public static Sink<Rejection> rejections(KafkaConnection kafka, String name) {
    String topic = kafka.topics().rejected();
    return exactlyOnce(
        kafka,
        name,
        List.of(topic),
        rejection ->
            new ProducerRecord<>(
                topic,
                rejection.subject().isEmpty() ? null : rejection.subject().getBytes(UTF_8),
                rejection.toJson()));
  }

  /**
   * Makes a sink.
   *
   * @param name names the sink's transactions; it must stay the same across restarts, and neither
   *     equal nor start another sink's name
   * @param topics every topic that the encoder writes to, where a restart looks for open
   *     transactions
   */
  public static <T> Sink<T> exactlyOnce(
      KafkaConnection kafka, String name, List<String> topics, Encoder<T> encoder) {
    Map<String, String> defaults =
        Map.of(
            TIMEOUT_PROPERTY,
            String.valueOf(TRANSACTION_TIMEOUT.toMillis()),
            // Results come in bursts, a batch at a time, and this is enough to gather one.
            "linger.ms",
            "2",
            "batch.size",
            "131072",
            // Each transaction starts with a retry or two while the last one is being closed.
            "retry.backoff.ms",
            "10");
    return new TransactionalSink<>(
        KafkaSink.<T>builder()
            .setKafkaProducerConfig(kafka.clientProperties(defaults))
            .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
            .setTransactionalIdPrefix(kafka.topics().prefix() + "." + name)
            .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
            .setRecordSerializer(new RecordSchema<>(List.copyOf(topics), encoder))
            .build(),
        kafka,
        encoder);
  }

  private record RecordSchema<T>(List<String> topics, Encoder<T> encoder)
      implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        T value, KafkaSinkContext context, Long timestamp) {
      return encoder.encode(value);
    }

    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
      return Optional.of(
          new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(topics)));
    }
  }
}
