package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Three real brokers with Kafka's own defaults, which keep one copy of a topic. */
@Timeout(120)
class ReplicationIT {
  @Test
  void ourTopicsHaveThreeCopiesOfWhichTwoConfirmAWrite() throws Exception {
    List<Integer> ports = Stream.generate(Processes::freePort).distinct().limit(6).toList();
    String voters =
        IntStream.range(0, 3)
            .mapToObj(node -> node + "@127.0.0.1:" + ports.get(3 + node))
            .collect(Collectors.joining(","));
    ExecutorService threads = Executors.newCachedThreadPool();
    List<CompletableFuture<EmbeddedBroker>> brokers = new ArrayList<>();
    for (int node = 0; node < 3; node++) {
      int port = ports.get(node);
      Map<String, String> settings =
          Map.of(
              "node.id",
              "" + node,
              "controller.quorum.voters",
              voters,
              "controlled.shutdown.enable",
              "false",
              "listeners",
              "CLIENT://127.0.0.1:" + port + ",CONTROLLER://127.0.0.1:" + ports.get(3 + node),
              "listener.security.protocol.map",
              "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
      brokers.add(
          CompletableFuture.supplyAsync(() -> EmbeddedBroker.start(port, null, settings), threads));
    }
    KafkaConnection kafka =
        brokers.stream().map(CompletableFuture::join).toList().get(0).connection();
    try (Admin admin = Admin.create(kafka.clientProperties(Map.of()))) {
      Client.eventually("three brokers", () -> admin.describeCluster().nodes().get().size() == 3);
      kafka.createTopics(1);
      for (String topic : List.of(kafka.topics().samples(), kafka.topics().models())) {
        assertThat(
                admin
                    .describeTopics(List.of(topic))
                    .allTopicNames()
                    .get()
                    .get(topic)
                    .partitions()
                    .get(0)
                    .replicas())
            .hasSize(3);
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        assertThat(
                admin
                    .describeConfigs(List.of(resource))
                    .all()
                    .get()
                    .get(resource)
                    .get("min.insync.replicas")
                    .value())
            .isEqualTo("2");
      }
    } finally {
      brokers.stream()
          .map(broker -> broker.thenAcceptAsync(EmbeddedBroker::close, threads))
          .toList()
          .forEach(CompletableFuture::join);
      threads.shutdown();
    }
  }
}
