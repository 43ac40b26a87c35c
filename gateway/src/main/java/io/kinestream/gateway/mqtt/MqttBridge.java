package io.kinestream.gateway.mqtt;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import io.kinestream.gateway.formats.Bodies;
import io.kinestream.gateway.formats.PacketBodies;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.gateway.formats.SensorLogger;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.formats.Upload;
import io.kinestream.gateway.topics.GatewayCounts;
import io.kinestream.gateway.topics.TopicWriter;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.packets.Rejection;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries packets and Sensor Logger messages from an MQTT broker to Kafka, in order. A message is
 * acknowledged only once Kafka has it, as packets or as a rejected record.
 */
public final class MqttBridge implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttBridge.class);
  private static final String SUBJECT_TOPIC = "sensor-logger/";
  private static final int MAX_WAITING_BYTES = 32 << 20;
  private static final int OVERHEAD_BYTES = 1024;
  private static final int BATCH = 500;

  private final ServedModel model;
  private final PacketBodies packetBodies;
  private final TopicWriter writer;
  private final GatewayCounts counts;
  private final BlockingQueue<Mqtt5Publish> waiting = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(MAX_WAITING_BYTES);
  private final Thread thread = new Thread(this::carry, "gateway-mqtt");
  private final MqttConnection connection;
  private volatile boolean closing;

  /** Connects and subscribes. It throws {@link InputException} if the broker cannot be used. */
  public MqttBridge(
      MqttSettings settings, ServedModel model, TopicWriter writer, GatewayCounts counts) {
    this.model = model;
    this.writer = writer;
    this.counts = counts;
    packetBodies = new PacketBodies(model);
    thread.setDaemon(true);
    thread.start();
    try {
      connection = new MqttConnection(settings, this::enqueue);
    } catch (RuntimeException e) {
      closing = true;
      throw e;
    }
    counts.gauge("mqtt_connected", () -> connection.isConnected() ? 1 : 0);
  }

  private void enqueue(Mqtt5Publish message) {
    try {
      while (!closing) {
        if (room.tryAcquire(cost(message), 100, TimeUnit.MILLISECONDS)) {
          waiting.add(message);
          return;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static int cost(Mqtt5Publish message) {
    return OVERHEAD_BYTES + message.getPayload().map(ByteBuffer::remaining).orElse(0);
  }

  private void carry() {
    try {
      while (!closing) {
        Mqtt5Publish next = waiting.poll(100, TimeUnit.MILLISECONDS);
        if (next != null) {
          List<Mqtt5Publish> batch = new ArrayList<>(List.of(next));
          waiting.drainTo(batch, BATCH - 1);
          deliver(batch);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Writes until Kafka has every message. After a failure it goes on from the one that failed. */
  private void deliver(List<Mqtt5Publish> batch) throws InterruptedException {
    int done = 0;
    while (done < batch.size() && !closing) {
      List<CompletableFuture<Void>> writes = new ArrayList<>();
      for (Mqtt5Publish message : batch.subList(done, batch.size())) {
        writes.add(write(message));
        if (writes.get(writes.size() - 1).isCompletedExceptionally()) {
          break;
        }
      }
      try {
        for (CompletableFuture<Void> write : writes) {
          write.get();
          Mqtt5Publish message = batch.get(done++);
          message.acknowledge();
          room.release(cost(message));
        }
      } catch (ExecutionException e) {
        counts.answered("mqtt", 503);
        Thread.sleep(500);
      }
    }
  }

  private CompletableFuture<Void> write(Mqtt5Publish message) {
    Upload upload;
    try {
      upload = read(message);
    } catch (Refused refused) {
      return reject(message, refused);
    } catch (RuntimeException e) {
      LOG.error("An MQTT message could not be read.", e);
      return reject(message, new Refused(Reason.MALFORMED, "The message could not be read."));
    }
    int packets = upload.packets().size();
    long samples = upload.samples();
    String advice = upload.advice();
    return writer
        .write(upload, null)
        .thenCompose(
            written -> {
              counts.written(packets, samples);
              if (!advice.isEmpty()) {
                // MQTT has no answer in which the app could show this, so the dashboard does.
                return reject(message, new Refused(Reason.PHONE_SETTINGS, advice));
              }
              counts.answered("mqtt", 200);
              return CompletableFuture.<Void>completedFuture(null);
            })
        .exceptionallyCompose(
            failure ->
                failure.getCause() instanceof Refused refused && refused.status() == 413
                    ? reject(message, refused)
                    : CompletableFuture.failedFuture(failure));
  }

  private Upload read(Mqtt5Publish message) {
    byte[] body = Bodies.unpack(message.getPayloadAsBytes());
    String type = message.getContentType().map(Object::toString).orElse("");
    if (PacketBodies.formatOf(body, type) == PacketFormat.JSON && SensorLogger.isMessage(body)) {
      String topic = message.getTopic().toString();
      return SensorLogger.read(
          body,
          topic.startsWith(SUBJECT_TOPIC) && !topic.equals(SUBJECT_TOPIC)
              ? topic.substring(SUBJECT_TOPIC.length())
              : null,
          false,
          model);
    }
    return packetBodies.read(body, type);
  }

  private CompletableFuture<Void> reject(Mqtt5Publish message, Refused refused) {
    byte[] payload = message.getPayloadAsBytes();
    Packet.Origin origin = new Packet.Origin("mqtt:" + message.getTopic(), -1, -1);
    return writer
        .reject(
            new Rejection(refused.reason(), refused.detail(), "", origin, payload, payload.length))
        .thenRun(() -> counts.answered("mqtt", refused.status()));
  }

  /** Finishes the write that is under way, and leaves the rest to the broker's session. */
  @Override
  public void close() {
    closing = true;
    try {
      thread.join(10_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    connection.close();
  }
}
