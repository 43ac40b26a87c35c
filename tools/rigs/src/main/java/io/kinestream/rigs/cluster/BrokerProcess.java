package io.kinestream.rigs.cluster;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.models.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;

/** A Kafka broker in a process of its own, which keeps its port and records over a restart. */
public final class BrokerProcess {
  private final Processes processes;
  private final int port = Processes.freePort();
  private Process process;

  /** Starts the process. {@link #connection} waits for it. */
  public BrokerProcess(Processes processes) {
    this.processes = processes;
    process = start();
  }

  /** The process itself, given a port and a folder. */
  public static void main(String[] args) throws InterruptedException {
    EmbeddedBroker.start(Integer.parseInt(args[0]), Path.of(args[1]), Map.of());
    new CountDownLatch(1).await();
  }

  /** Waits until the broker answers, and creates the topics. */
  public KafkaConnection connection(String prefix) {
    KafkaConnection kafka = KafkaConnection.to("127.0.0.1:" + port).withPrefix(prefix);
    processes.await(
        "the broker",
        () -> {
          if (!process.isAlive()) {
            throw new IllegalStateException(
                "The broker ended. See " + processes.log("broker") + ".");
          }
          try {
            kafka.createTopics(Topics.DEFAULT_PARTITIONS);
            return true;
          } catch (InputException notYet) {
            return false;
          }
        });
    return kafka;
  }

  public void killAndRestart() {
    kill();
    restart();
  }

  public void kill() {
    Processes.kill(process);
  }

  public void restart() {
    process = start();
  }

  private Process start() {
    return processes.start(
        "broker",
        Image.ownClassPath(),
        List.of(
            "-Xmx512m",
            BrokerProcess.class.getName(),
            String.valueOf(port),
            processes.folder().resolve("kafka").toString()));
  }
}
