package io.kinestream.kafka.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.InputException;
import io.kinestream.models.deployment.DeployedFile;
import io.kinestream.models.deployment.Deployment;
import io.kinestream.models.deployment.DeploymentStore;
import io.kinestream.models.deployment.Receipt;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes to the deployments topic, and keeps files in the models topic. A file is cut into pieces
 * that fit a broker's default limit, each under the key {@code SHA256/INDEX}.
 */
final class DeploymentClient implements DeploymentStore.Client {
  private static final int PIECE_BYTES = 512 << 10;

  private final KafkaConnection kafka;
  private final TopicPartition files;
  private @Nullable KafkaProducer<byte[], byte[]> producer;
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;

  DeploymentClient(KafkaConnection kafka) {
    this.kafka = kafka;
    files = new TopicPartition(kafka.topics().models(), 0);
  }

  DeployedFile upload(String id, byte[] file) {
    String sha256 = DeployedFile.sha256(file);
    long first = Long.MAX_VALUE;
    for (int index = 0; index < pieces(file.length); index++) {
      byte[] piece =
          Arrays.copyOfRange(
              file, index * PIECE_BYTES, Math.min(file.length, (index + 1) * PIECE_BYTES));
      first = Math.min(first, send(piece(sha256, index, piece)));
    }
    return new DeployedFile(id, sha256, file.length, first);
  }

  void delete(DeployedFile file) {
    for (int index = 0; index < pieces(Math.min(file.bytes(), DeployedFile.MAX_BYTES)); index++) {
      send(piece(file.sha256(), index, null));
    }
  }

  void write(Deployment deployment) {
    send(DeploymentRecords.of(kafka.topics(), deployment));
  }

  @Override
  public void answer(Receipt receipt) {
    send(DeploymentRecords.of(kafka.topics(), receipt));
  }

  @Override
  public byte[] fetch(DeployedFile file) {
    DeployedFile.requireSize(file.bytes(), file.id());
    // In a copy of the topic the file may lie before its offset.
    for (long offset : new long[] {Math.max(0, file.offset()), 0}) {
      byte[] bytes = readFrom(offset, file);
      if (DeployedFile.sha256(bytes).equals(file.sha256())) {
        return bytes;
      }
    }
    throw new InputException(
        "The model "
            + file.id()
            + " is missing from "
            + files.topic()
            + ", or damaged there. Deploy it again.");
  }

  /** Reads until it has the file whole, or to the end. */
  private byte[] readFrom(long offset, DeployedFile file) {
    KafkaConsumer<byte[], byte[]> reader = consumer();
    Map<String, Integer> starts = new HashMap<>();
    for (int index = 0; index < pieces(file.bytes()); index++) {
      starts.put(file.sha256() + "/" + index, index * PIECE_BYTES);
    }
    byte[] bytes = new byte[file.bytes()];
    Set<Integer> filled = new HashSet<>();
    long end = requireNonNull(reader.endOffsets(List.of(files)).get(files));
    reader.seek(files, Math.min(offset, end));
    while (reader.position(files) < end) {
      for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofSeconds(1))) {
        Integer start = record.key() == null ? null : starts.get(new String(record.key(), UTF_8));
        if (start != null && record.value() != null) {
          System.arraycopy(
              record.value(),
              0,
              bytes,
              start,
              Math.min(record.value().length, bytes.length - start));
          filled.add(start);
          if (filled.size() == starts.size() && DeployedFile.sha256(bytes).equals(file.sha256())) {
            return bytes;
          }
        }
      }
    }
    return bytes;
  }

  private static int pieces(int bytes) {
    return (bytes + PIECE_BYTES - 1) / PIECE_BYTES;
  }

  private ProducerRecord<byte[], byte[]> piece(String sha256, int index, byte @Nullable [] value) {
    return new ProducerRecord<>(files.topic(), 0, (sha256 + "/" + index).getBytes(UTF_8), value);
  }

  /** Returns the record's offset. */
  private long send(ProducerRecord<byte[], byte[]> record) {
    if (producer == null) {
      producer =
          new KafkaProducer<>(
              kafka.clientProperties(Map.of("linger.ms", "0")),
              new ByteArraySerializer(),
              new ByteArraySerializer());
    }
    try {
      return producer.send(record).get().offset();
    } catch (ExecutionException e) {
      throw KafkaAdmin.explain(kafka, Objects.requireNonNullElse(e.getCause(), e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while waiting for " + kafka + ".", e);
    }
  }

  private KafkaConsumer<byte[], byte[]> consumer() {
    if (consumer == null) {
      // A fetch that waits at the end of the topic would delay the next file's.
      Properties properties =
          kafka.clientProperties(Map.of("fetch.max.wait.ms", "5", "receive.buffer.bytes", "-1"));
      properties.remove("group.id");
      properties.setProperty("auto.offset.reset", "earliest");
      consumer =
          new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
      consumer.assign(List.of(files));
    }
    return consumer;
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
