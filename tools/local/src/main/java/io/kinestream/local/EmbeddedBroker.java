package io.kinestream.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.local.state.Folder;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A real Kafka broker and its controller in this process, on 127.0.0.1. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /** Fixed, so that a folder from an earlier run is accepted. */
  private static final String CLUSTER_ID = "a2luZXN0cmVhbS1sb2NhbA";

  private final Folder folder;
  private final KafkaRaftServer server;
  private final int port;

  private EmbeddedBroker(Folder folder, KafkaRaftServer server, int port) {
    this.folder = folder;
    this.server = server;
    this.port = port;
  }

  /** Starts on a free port, with records that are deleted on closing. */
  public static EmbeddedBroker start() {
    return start(0, null, Map.of());
  }

  /**
   * Starts a broker.
   *
   * @param port 0 for a free one
   * @param directory where records are kept across runs, or null to delete them on closing
   * @param overrides broker properties; the clients' listener is named CLIENT
   */
  public static EmbeddedBroker start(
      int port, @Nullable Path directory, Map<String, String> overrides) {
    int clientPort = claim(port);
    Folder folder = Folder.orTemporary(directory);
    try {
      Map<String, String> properties = properties(clientPort, claim(0), folder.path());
      properties.putAll(overrides);
      format(folder.path());
      KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
      server.startup();
      return new EmbeddedBroker(folder, server, clientPort);
    } catch (Exception e) {
      folder.close();
      throw new IllegalStateException("The Kafka broker did not start.", e);
    }
  }

  public String bootstrapServers() {
    return HOST + ":" + port;
  }

  public KafkaConnection connection() {
    return KafkaConnection.to(bootstrapServers());
  }

  @Override
  public void close() {
    try (folder) {
      server.shutdown();
      server.awaitShutdown();
    }
  }

  private static Map<String, String> properties(int port, int controllerPort, Path directory) {
    Map<String, String> all = new HashMap<>();
    all.put("process.roles", "broker,controller");
    all.put("node.id", "1");
    all.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
    all.put(
        "listeners",
        "CLIENT://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort);
    all.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    all.put("inter.broker.listener.name", "CLIENT");
    all.put("controller.listener.names", "CONTROLLER");
    all.put("log.dirs", directory.toString());
    all.put("num.partitions", String.valueOf(Topics.DEFAULT_PARTITIONS));
    all.put("offsets.topic.replication.factor", "1");
    all.put("offsets.topic.num.partitions", "1");
    all.put("transaction.state.log.replication.factor", "1");
    all.put("transaction.state.log.min.isr", "1");
    all.put("transaction.state.log.num.partitions", "1");
    all.put("share.coordinator.state.topic.replication.factor", "1");
    all.put("share.coordinator.state.topic.min.isr", "1");
    all.put("group.initial.rebalance.delay.ms", "0");
    // After a crash, the broker cannot register again until its old session has run out.
    all.put("broker.session.timeout.ms", "4000");
    all.put("broker.heartbeat.interval.ms", "500");
    all.put("num.network.threads", "2");
    all.put("num.io.threads", "2");
    all.put("background.threads", "2");
    all.put("socket.send.buffer.bytes", "-1");
    all.put("socket.receive.buffer.bytes", "-1");
    // The default takes 128 MB of the heap.
    all.put("log.cleaner.dedupe.buffer.size", String.valueOf(4 << 20));
    // Above a packet's limit, so that an oversized packet is rejected where the user can see it.
    all.put("message.max.bytes", String.valueOf(8 << 20));
    return all;
  }

  private static void format(Path directory) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(1)
        .setClusterId(CLUSTER_ID)
        .setControllerListenerName("CONTROLLER")
        .addDirectory(directory.toString())
        .setMetadataLogDirectory(directory.toString())
        .setIgnoreFormatted(true)
        .run();
  }

  /** Checks that a port is free, or finds one for 0. */
  private static int claim(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          "Kafka cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "). Choose another with"
              + " --kafka-port, or use a running broker with --bootstrap-servers.",
          e);
    }
  }
}
