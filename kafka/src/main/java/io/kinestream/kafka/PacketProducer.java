package io.kinestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Packet;
import io.kinestream.wire.packets.PacketFormat;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends packets to the samples topic, in order and each once, keyed by subject. */
public final class PacketProducer implements AutoCloseable {
  private final KafkaConnection kafka;
  private final String topic;
  private final PacketFormat format;
  private final List<Header> headers;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  public PacketProducer(KafkaConnection kafka, PacketFormat format) {
    this.kafka = kafka;
    this.topic = kafka.topics().samples();
    this.format = format;
    headers = List.of(new RecordHeader(PacketFormat.HEADER, format.contentType().getBytes(UTF_8)));
    Properties properties =
        kafka.clientProperties(
            Map.of("linger.ms", "2", "batch.size", "262144", "send.buffer.bytes", "-1"));
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Queues a packet, and blocks while the queue is full. */
  public void send(Packet packet) {
    send(packet.stream().subject(), format.encode(packet));
  }

  /** Queues bytes that are already in this producer's format. Null is a tombstone. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  public void send(String subject, byte @Nullable [] value) {
    requireHealthy();
    producer.send(
        new ProducerRecord<>(topic, null, subject.getBytes(UTF_8), value, headers),
        (metadata, e) -> {
          if (e != null) {
            failure.compareAndSet(null, e);
          }
        });
  }

  /** Waits until the brokers have everything. */
  public void flush() {
    producer.flush();
    requireHealthy();
  }

  /** Closes at once. Call {@link #flush} first to be sure of delivery. */
  @Override
  public void close() {
    producer.close(Duration.ofSeconds(failure.get() == null ? 5 : 0));
  }

  private void requireHealthy() {
    Exception e = failure.get();
    if (e != null) {
      throw KafkaAdmin.explain(kafka, e);
    }
  }
}
