package io.kinestream.gateway.mqtt;

import static java.util.Objects.requireNonNullElseGet;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.topics.GatewayCounts;
import io.kinestream.gateway.topics.GatewayStore;
import io.kinestream.gateway.topics.MqttFilters;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Carries packets and Sensor Logger messages from an MQTT broker to Kafka, in order. A message is
 * acknowledged only once Kafka has it, as packets or as a rejected record.
 */
public final class MqttBridge implements AutoCloseable {
  private static final int MAX_WAITING_BYTES = 32 << 20;
  private static final int OVERHEAD_BYTES = 1024;
  private static final int BATCH = 500;

  private static final int QUIET_CHECKS = 20;

  private final MqttSettings settings;
  private final MqttMessages messages;
  private final AtomicLong received = new AtomicLong();
  private final GatewayCounts counts;
  private final BlockingQueue<Mqtt5Publish> waiting = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(MAX_WAITING_BYTES);
  private final Thread thread = new Thread(this::carry, "gateway-mqtt");
  private final MqttConnection connection;
  private volatile boolean closing;

  /** Connects and subscribes. It throws {@link InputException} if the broker cannot be used. */
  public MqttBridge(
      KafkaConnection kafka,
      MqttSettings settings,
      ServedModel model,
      GatewayStore store,
      GatewayCounts counts) {
    this.settings = settings;
    this.counts = counts;
    messages = new MqttMessages(model, store, counts);
    String clientId = requireNonNullElseGet(settings.clientId(), () -> defaultId(kafka));
    MqttFilters known = new MqttFilters(kafka, store.writer());
    List<String> earlier = known.of(clientId);
    thread.setDaemon(true);
    thread.start();
    try {
      connection = new MqttConnection(settings, clientId, this::enqueue);
    } catch (RuntimeException e) {
      closing = true;
      throw e;
    }
    try {
      // A session of release 0.2.0 has no note, and was by default shared under the prefix.
      List<String> before =
          earlier.isEmpty() ? settings.filtersIn(kafka.topics().prefix()) : earlier;
      connection.unsubscribe(
          before.stream().filter(filter -> !settings.filters().contains(filter)).toList());
      known.note(clientId, settings.filters());
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    counts.gauge("mqtt_connected", () -> connection.isConnected() ? 1 : 0);
  }

  /**
   * The same wherever the gateway of these topics runs, and another for a trial with other topics.
   */
  private static String defaultId(KafkaConnection kafka) {
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      return kafka.topics().prefix() + "-" + admin.idOf(kafka.topics().samples());
    }
  }

  /** Unsubscribes, carries what is still to come, and then has the broker forget the session. */
  public void endSession(BooleanSupplier stopRequested) {
    connection.unsubscribe(settings.filters());
    for (int quiet = 0; quiet < QUIET_CHECKS; ) {
      long before = received.get();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      if (stopRequested.getAsBoolean()) {
        return;
      }
      boolean idle = room.availablePermits() == MAX_WAITING_BYTES && connection.isConnected();
      quiet = idle && received.get() == before ? quiet + 1 : 0;
    }
    connection.end();
  }

  private void enqueue(Mqtt5Publish message) {
    received.incrementAndGet();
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
        writes.add(messages.write(message));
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
