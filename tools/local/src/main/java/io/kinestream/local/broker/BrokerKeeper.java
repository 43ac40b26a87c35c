package io.kinestream.local.broker;

import io.kinestream.local.state.Disk;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import kafka.server.BrokerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a broker, stops it while its disk is full, and starts it again when there is room. Kafka
 * itself would end the process at the first write that fails.
 */
public final class BrokerKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerKeeper.class);
  private static final long POLL_MILLIS = 20;
  private static final long RETRY_MILLIS = 2000;
  private static final Duration LONGEST_FAREWELL = Duration.ofSeconds(3);

  /** How often Kafka has asked to end the process. It does not say which broker asks. */
  private static final AtomicLong FAULTS = new AtomicLong();

  static {
    Exit.Procedure fault =
        (status, message) -> {
          FAULTS.incrementAndGet();
          throw new IllegalStateException("The Kafka broker has failed.");
        };
    Exit.setHaltProcedure(fault);
    Exit.setExitProcedure(fault);
  }

  private final Map<String, String> properties;
  private final Path directory;
  private final Disk disk;
  private final Thread thread = new Thread(this::keep, "kinestream-broker-keeper");
  private final CountDownLatch closing = new CountDownLatch(1);
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile @Nullable KafkaRaftServer server;
  private long faultsAtStart;

  /** Starts a broker on a folder that is formatted. */
  public BrokerKeeper(Map<String, String> properties, Path directory, Disk disk) {
    this.properties = properties;
    this.directory = directory;
    this.disk = disk;
    start();
    thread.setDaemon(true);
    thread.start();
  }

  private void start() {
    faultsAtStart = FAULTS.get();
    KafkaRaftServer started = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
    server = started;
    started.startup();
  }

  private void keep() {
    try {
      for (long wait = POLL_MILLIS; !closing.await(wait, TimeUnit.MILLISECONDS); ) {
        wait = POLL_MILLIS;
        try {
          check();
        } catch (Exception | InternalError e) { // A write to a mapped file fails with the latter.
          LOG.error("The Kafka broker could not be stopped or started. It is tried again.", e);
          FAULTS.incrementAndGet();
          wait = RETRY_MILLIS;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      ended.complete(true);
    }
  }

  private void check() throws IOException {
    if (server != null && (FAULTS.get() != faultsAtStart || disk.isFull())) {
      LOG.warn(
          "The Kafka broker stops: {}", disk.isFull() ? "its disk is full." : "it has failed.");
      stop();
    } else if (server == null && disk.hasRoom()) {
      // The last write may be cut short, and without this mark Kafka checks the end of each log.
      Files.deleteIfExists(directory.resolve(".kafka_cleanshutdown"));
      start();
      LOG.warn("The Kafka broker runs again.");
    }
  }

  private void stop() {
    KafkaRaftServer running = server;
    server = null;
    if (running != null) {
      brokerOf(running).shutdown(LONGEST_FAREWELL);
      running.shutdown();
      running.awaitShutdown();
    }
  }

  /**
   * By reflection, because the whole server waits five minutes for a controller that has failed.
   */
  private static BrokerServer brokerOf(KafkaRaftServer server) {
    try {
      Field field = KafkaRaftServer.class.getDeclaredField("broker");
      field.setAccessible(true);
      return (BrokerServer) ((scala.Option<?>) field.get(server)).get();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Kafka keeps its broker elsewhere.", e);
    }
  }

  @Override
  public void close() {
    closing.countDown();
    ended.join();
    stop();
  }
}
