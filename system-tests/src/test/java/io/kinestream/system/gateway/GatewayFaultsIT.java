package io.kinestream.system.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.operators.Recognition;
import io.kinestream.rigs.cluster.BrokerProcess;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.rigs.trials.Comparison;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.RunningCommand;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills the gateway and the broker while simulated wearers send over HTTP and MQTT. */
class GatewayFaultsIT {
  private static final String TOKEN = "an-operator-token-for-tests";
  private static final int WEARERS = 8;

  private final Map<String, List<Packet>> acknowledged = new ConcurrentHashMap<>();
  private final AtomicInteger confirmed = new AtomicInteger();
  private final Set<String> refusals = ConcurrentHashMap.newKeySet();
  private volatile boolean enough;

  private boolean post(Client client, Packet packet) throws InterruptedException {
    try {
      HttpResponse<String> answer =
          client.send("POST", "/v1/packets", PacketFormat.JSON.encode(packet));
      if (answer.statusCode() != 200) {
        refusals.add(
            answer.statusCode() + " " + answer.headers().firstValue("Retry-After").orElse(""));
      }
      return answer.statusCode() == 200;
    } catch (IOException e) {
      refusals.add("no answer");
      return false;
    }
  }

  /** Sends each packet until it is acknowledged, and never again. */
  private Void wear(String subject, Client client, Mosquitto mosquitto)
      throws InterruptedException {
    List<Packet> sent =
        acknowledged.computeIfAbsent(subject, unused -> new CopyOnWriteArrayList<>());
    while (!enough) {
      Packet packet = SimulatedWearer.packet(subject, sent.size());
      if (subject.equals("mqtt")) {
        mosquitto.publish("kinestream/mqtt", List.of(PacketFormat.JSON.encode(packet)));
        Thread.sleep(200);
      } else {
        while (!post(client, packet)) {
          Thread.sleep(100);
        }
        confirmed.incrementAndGet();
        Thread.sleep(20);
      }
      sent.add(packet);
    }
    return null;
  }

  private void awaitTraffic() throws Exception {
    int before = confirmed.get();
    Client.eventually("more packets", () -> confirmed.get() > before + 25 * WEARERS);
  }

  @Test
  @Timeout(400)
  void everyAcknowledgedPacketIsRecognisedOnce(@TempDir Path folder) throws Exception {
    ExecutorService wearers = Executors.newCachedThreadPool();
    try (Mosquitto mosquitto = new Mosquitto(folder.resolve("mosquitto"));
        Processes processes = new Processes(folder)) {
      BrokerProcess broker = new BrokerProcess(processes);
      KafkaConnection kafka = broker.connection(Topics.DEFAULT_PREFIX);
      Client client = new Client(Processes.freePort(), TOKEN);
      Object[] command = {
        "gateway",
        "--bootstrap-servers",
        kafka.bootstrapServers(),
        "--port",
        client.port(),
        "--token",
        TOKEN,
        "--mqtt",
        mosquitto.url(),
        "--mqtt-ca",
        mosquitto.authority(),
        "--mqtt-client-id",
        "one"
      };
      CommandProcess gateway = CommandProcess.start(processes, "gateway", command);
      try (LocalRun run =
          LocalRun.start(RunSettings.of(Recognition.of("everyday")).withKafka(kafka))) {
        List<Future<Void>> sending =
            Stream.concat(Stream.of("mqtt"), IntStream.range(0, WEARERS).mapToObj(i -> "w" + i))
                .map(subject -> wearers.submit(() -> wear(subject, client, mosquitto)))
                .toList();
        awaitTraffic();

        // The gateway dies while it holds MQTT messages that Kafka has not taken.
        broker.kill();
        Client.eventually(
            "a 503", () -> refusals.contains("503 1") && client.get("/health").statusCode() == 503);
        Processes.kill(gateway.process());
        broker.restart();
        try (RunningCommand second = new RunningCommand(command)) {
          awaitTraffic();

          // This gateway outlives its broker.
          broker.killAndRestart();
          awaitTraffic();
          enough = true;
          for (Future<Void> wearer : sending) {
            wearer.get();
          }

          // A retry that comes long after its stream has gone on.
          assertThat(post(client, SimulatedWearer.packet("w0", 5))).isTrue();
          assertThat(refusals).containsOnly("503 1", "no answer");
          assertEachIsRecognisedOnce(run, client);
          assertThat(second.output()).doesNotContain(TOKEN);
        }
      }
    } finally {
      wearers.shutdownNow();
    }
  }

  private void assertEachIsRecognisedOnce(LocalRun run, Client client) throws Exception {
    List<Result> expected = recognisedInProcess();
    long lastMicros =
        expected.stream()
            .filter(result -> result.stream().subject().equals("mqtt"))
            .mapToLong(Result::timeMicros)
            .max()
            .orElseThrow();
    Client.eventually(
        "the MQTT backlog",
        () -> Client.json(client.get("/v1/subjects/mqtt")).path("time_us").asLong() == lastMicros);
    run.finish();
    List<Result> actual = new ArrayList<>();
    run.readResults(actual::add);
    assertThat(Comparison.of(expected, actual)).matches(Comparison::isSame);
  }

  private List<Result> recognisedInProcess() {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer =
        Model.readyMade("everyday").recognizer(results::add, refusal -> {})) {
      acknowledged.values().forEach(packets -> packets.forEach(recognizer::accept));
    }
    return results;
  }
}
