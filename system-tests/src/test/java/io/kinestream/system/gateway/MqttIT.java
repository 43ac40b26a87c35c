package io.kinestream.system.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.Topics;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.operators.Recognition;
import io.kinestream.rigs.cluster.BrokerProcess;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.JsonLines;
import io.kinestream.system.testing.RunningCommand;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The gateway's session on a Mosquitto with its default limits. */
@Timeout(300)
class MqttIT {
  private static final String TOKEN = "an-operator-token-for-tests";

  @TempDir Path folder;
  private Mosquitto mosquitto;

  @BeforeEach
  void start() throws Exception {
    mosquitto = new Mosquitto(folder.resolve("mosquitto"));
  }

  @AfterEach
  void stop() {
    if (mosquitto != null) {
      mosquitto.close();
    }
  }

  private Object[] gateway(KafkaConnection kafka, Object... more) {
    Stream<Object> usual =
        Stream.of(
            "gateway",
            "--port",
            Processes.freePort(),
            "--token",
            TOKEN,
            "--bootstrap-servers",
            kafka.bootstrapServers(),
            "--topic-prefix",
            kafka.topics().prefix(),
            "--mqtt",
            mosquitto.url(),
            "--mqtt-ca",
            mosquitto.authority());
    return Stream.concat(usual, Stream.of(more)).toArray();
  }

  private void publish(String topic, String subject, int seconds) {
    mosquitto.publish(
        topic,
        IntStream.range(0, seconds)
            .mapToObj(second -> PacketFormat.JSON.encode(SimulatedWearer.packet(subject, second)))
            .toList());
  }

  private static List<String> records(KafkaConnection kafka, String topic) {
    List<String> values = new ArrayList<>();
    try (TopicReader reader = TopicReader.fromStart(kafka, List.of(topic), false)) {
      reader.readToEnd(record -> values.add(new String(record.value(), UTF_8)));
    }
    return values;
  }

  private static List<JsonNode> packets(KafkaConnection kafka) throws IOException {
    return JsonLines.parse(String.join("\n", records(kafka, kafka.topics().samples())));
  }

  /** Each subject's packets, once one more message has come through behind them. */
  private Map<String, Long> counts(KafkaConnection kafka, String topic) throws Exception {
    String last = "last-" + System.nanoTime();
    publish(topic, last, 1);
    Client.eventually("the last message", () -> packets(kafka).toString().contains(last));
    return packets(kafka).stream()
        .map(packet -> packet.get("subject").asText())
        .filter(subject -> !subject.startsWith("last-"))
        .collect(Collectors.groupingBy(subject -> subject, Collectors.counting()));
  }

  @Test
  void theSessionFollowsTheTopicsAndATrialTakesNothingFromIt() throws Exception {
    KafkaConnection kafka = SharedBroker.topics("mqtt-own");
    var device = mosquitto.device();
    device
        .publishWith()
        .topic("kinestream/r")
        .retain(true)
        .qos(MqttQos.AT_LEAST_ONCE)
        .payload(new SimulatedWearer("retained").next())
        .send();
    device.disconnect();
    try (RunningCommand first = new RunningCommand(gateway(kafka))) {
      assertThat(counts(kafka, "kinestream/a")).isEqualTo(Map.of("retained", 1L));
    }
    publish("kinestream/a", "away", 10);
    new RunningCommand(gateway(SharedBroker.topics("mqtt-trial"))).close();
    try (RunningCommand onAnotherPort = new RunningCommand(gateway(kafka))) {
      publish("kinestream/a", "live", 10);
      assertThat(counts(kafka, "kinestream/a"))
          .isEqualTo(Map.of("retained", 1L, "away", 10L, "live", 10L));
    }
  }

  @Test
  void changedFiltersAndRetiredCopiesLeaveNothingBehind() throws Exception {
    KafkaConnection kafka = SharedBroker.topics("mqtt-group");
    assertThat(Cli.refusal(gateway(kafka, "--mqtt-group=b"))).contains("--mqtt-client-id");
    new RunningCommand(
            gateway(
                kafka,
                "--mqtt-client-id=one",
                "--mqtt-group=a",
                "--mqtt-topic=old",
                "--mqtt-topic=new"))
        .close();
    new RunningCommand(gateway(kafka, "--mqtt-client-id=two", "--mqtt-group=b", "--mqtt-topic=new"))
        .close();
    try (RunningCommand one =
        new RunningCommand(
            gateway(kafka, "--mqtt-client-id=one", "--mqtt-group=b", "--mqtt-topic=new"))) {
      publish("old", "dropped", 10);
      publish("new", "shared", 10);
      assertThat(
              Cli.ok(
                      gateway(
                          kafka,
                          "--mqtt-client-id=two",
                          "--mqtt-group=b",
                          "--mqtt-topic=new",
                          "--mqtt-end-session"))
                  .out())
          .contains("has ended");
      publish("new", "after", 10);
      assertThat(counts(kafka, "new")).isEqualTo(Map.of("shared", 10L, "after", 10L));
    }
  }

  @Test
  void aRevokedSubjectIsKeptOutAndAStandardisedPhoneKeepsItsSigns() throws Exception {
    KafkaConnection kafka = SharedBroker.topics("mqtt-access");
    try (RunningCommand gateway = new RunningCommand(gateway(kafka))) {
      Client operator =
          new Client(Integer.parseInt(gateway.find("the gateway at \\S+:(\\d+)/")), TOKEN);
      operator.post("/v1/tokens/rev", "");
      assertThat(operator.send("DELETE", "/v1/tokens/rev", new byte[0]).statusCode())
          .isEqualTo(200);
      publish("kinestream/a", "rev", 1);
      assertThat(counts(kafka, "kinestream/a")).isEmpty();
      assertThat(records(kafka, kafka.topics().rejected()))
          .singleElement()
          .asString()
          .contains("\"revoked\"")
          .doesNotContain("acc_x");
      operator.post("/v1/tokens/rev", "");
      publish("kinestream/a", "rev", 1);

      List<byte[]> upright =
          new RealWalk(Collections.nCopies(50, new double[] {0, 0, 1, 0, 0, 0}))
              .sensorLogger("d", false);
      mosquitto.publish("sensor-logger/plain", upright);
      mosquitto.publish("sensor-logger/set/standardised", upright);
      assertThat(counts(kafka, "kinestream/a"))
          .isEqualTo(Map.of("rev", 1L, "plain", 1L, "set", 1L));
      assertThat(packets(kafka))
          .extracting(
              packet ->
                  packet.get("subject").asText()
                      + " "
                      + Math.round(packet.at("/samples/0/2").asDouble()))
          .contains("plain 1", "set -1");
    }
  }

  @Test
  @Tag("long")
  void aHundredDevicesLoseNothingWhileKafkaStalls() throws Exception {
    try (Processes processes = new Processes(folder)) {
      int port = Processes.freePort();
      Process broker =
          processes.start(
              "broker",
              Image.ownClassPath(),
              List.of(
                  "-Xmx512m",
                  BrokerProcess.class.getName(),
                  "" + port,
                  folder.resolve("kafka").toString()));
      KafkaConnection kafka = KafkaConnection.to("127.0.0.1:" + port);
      kafka.withProperty("default.api.timeout.ms", "60000").createTopics(Topics.DEFAULT_PARTITIONS);
      List<SimulatedWearer> wearers =
          IntStream.range(0, 100).mapToObj(i -> new SimulatedWearer("w" + i)).toList();
      try (RunningCommand gateway = new RunningCommand(gateway(kafka));
          LocalRun run =
              LocalRun.start(RunSettings.of(Recognition.of("everyday")).withKafka(kafka))) {
        var devices = Stream.generate(mosquitto::device).limit(wearers.size()).toList();
        for (int turn = 0; turn < 70; turn++) {
          if (turn == 4 || turn == 64) {
            new ProcessBuilder(
                    "sh", "-c", (turn == 4 ? "kill -STOP " : "kill -CONT ") + broker.pid())
                .start()
                .waitFor();
          }
          for (int i = 0; i < wearers.size(); i++) {
            devices
                .get(i)
                .publishWith()
                .topic("kinestream/" + i)
                .qos(MqttQos.AT_LEAST_ONCE)
                .payload(wearers.get(i).next())
                .send();
            wearers.get(i).acknowledged();
          }
          Thread.sleep(500);
        }
        devices.forEach(device -> device.disconnect());
        SimulatedWearer.assertRecognisedOnce(kafka, wearers);
      }
    }
  }
}
