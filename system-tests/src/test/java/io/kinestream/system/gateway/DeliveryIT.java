package io.kinestream.system.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.Model;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.JsonLines;
import io.kinestream.system.testing.RealData;
import io.kinestream.system.testing.RunningCommand;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * An unruly delivery of a real recording through {@code serve}, and a summary job that has lost its
 * state.
 */
@Timeout(300)
class DeliveryIT {
  private static final long START_MICROS =
      Instant.parse("2026-06-01T08:00:00Z").toEpochMilli() * 1000;
  private static final int SECONDS = 400;
  private static final String TOKEN = "a-token-of-the-operator-for-this-test";

  @TempDir Path folder;
  private List<String> rows;
  private Client gateway;
  private String brokers;

  @Test
  void theDayIsThatOfTheCleanFileAndOutlastsItsActivities() throws Exception {
    try (FileSystem zip = FileSystems.newFileSystem(RealData.file("hapt.zip"))) {
      rows =
          Files.readAllLines(zip.getPath("RawData/acc_exp01_user01.txt")).stream()
              .map(line -> line.strip().replace(' ', ','))
              .toList();
    }
    Map<String, String> clean = report();
    Path state = folder.resolve("state");
    try (RunningCommand serve = serve(state)) {
      post("phone", 0, 60);
      post("phone", 65, 200);
      Client.eventually("the first upload", () -> counted() > 190);
      // The stream has gone idle, and the day has gone unchanged for longer than --keep-hours.
      Thread.sleep(4000);
      post("phone", 65, 200);
      post("phone", 270, 330);
      post("phone", 200, 270);
      post("phone", 60, 65);
      post("watch", 100, 250);
      Client.eventually(
          "the rest", () -> counted() > 329 && day().path("seen_twice_s").asDouble() > 148);

      assertThat(
              tail("activities").stream()
                  .map(line -> line.get("session") + " " + line.get("time_us")))
          .doesNotHaveDuplicates();
      assertThat(
              Cli.ok("tail", "summaries", "--all", "--format=csv", "--bootstrap-servers", brokers)
                  .out())
          .contains(",\"seen_twice_s\"");
      List<JsonNode> bouts = tail("bouts");
      assertThat(bouts.stream().mapToDouble(bout -> bout.get("duration_s").asDouble()).sum())
          .isCloseTo(counted(), within(1.0));
      for (int i = 1; i < bouts.size(); i++) {
        assertThat(bouts.get(i).get("activity")).isNotEqualTo(bouts.get(i - 1).get("activity"));
      }
      deleteActivitiesBut(60);
    }
    org.apache.commons.io.FileUtils.deleteDirectory(state.resolve("summary-job").toFile());

    try (RunningCommand serve = serve(state)) {
      post("phone", 330, SECONDS);
      Client.eventually("the whole day", () -> counted() > SECONDS - 2);

      assertThat(day().get("steps").asDouble())
          .isCloseTo(Double.parseDouble(clean.get("steps")), withinPercentage(2));
      for (String activity : Model.readyMade("everyday").labels()) {
        assertThat(day().get("activity_s").path(activity).asDouble())
            .as(activity)
            .isCloseTo(Double.parseDouble(clean.get(activity + "_s")), within(0.02 * SECONDS));
      }
      assertThat(day().get("overlap_s").asDouble()).isZero();
      assertThat(tail("rejected")).isEmpty();
      List<JsonNode> revisions = revisionsOfTheDay();
      assertThat(revisions.stream().map(day -> -day.get("no_data_s").asDouble()).toList())
          .isSorted();
      assertThat(revisions.stream().map(day -> day.get("revision").asInt()).toList())
          .isSorted()
          .doesNotHaveDuplicates();
    }
  }

  private RunningCommand serve(Path state) throws InterruptedException {
    RunningCommand serve =
        new RunningCommand(
            "serve",
            "--state-dir",
            state,
            "--token",
            TOKEN,
            "--idle-seconds=3",
            "--silence-seconds=1",
            "--keep-hours=0.001",
            "--port=0",
            "--kafka-port=0",
            "--dashboard-port=0");
    gateway = new Client(Integer.parseInt(serve.find("the gateway is at \\S+:(\\d+)/")), TOKEN);
    brokers = serve.find("with Kafka on (\\S+)\\.");
    return serve;
  }

  private Map<String, String> report() throws IOException {
    List<String> lines = new ArrayList<>(List.of("time,acc_x,acc_y,acc_z"));
    IntStream.range(0, 50 * SECONDS)
        .forEach(row -> lines.add(START_MICROS / 1000 + 20 * row + "," + rows.get(row)));
    Cli.ok(
        "report", Files.write(folder.resolve("ann.csv"), lines), "--out", folder.resolve("report"));
    List<String> table = Files.readAllLines(folder.resolve("report/days.csv"));
    String[] names = table.get(0).replace("\"", "").split(",");
    String[] cells = table.get(1).split(",");
    return IntStream.range(0, names.length)
        .boxed()
        .collect(Collectors.toMap(i -> names[i], i -> cells[i]));
  }

  private void post(String session, int fromSecond, int toSecond) throws Exception {
    StringBuilder body = new StringBuilder();
    for (int second = fromSecond; second < toSecond; second++) {
      body.append("{\"subject\":\"ann\",\"session\":\"" + session + "\",\"rate_hz\":50,")
          .append("\"time_us\":" + (START_MICROS + second * 1_000_000L))
          .append(
              ",\"samples\":[["
                  + String.join("],[", rows.subList(50 * second, 50 * second + 50))
                  + "]]}\n");
    }
    assertThat(gateway.post("/v1/packets", body.toString()).statusCode()).isEqualTo(200);
  }

  /** As retention would. */
  private void deleteActivitiesBut(int left) throws Exception {
    KafkaConnection kafka = KafkaConnection.to(brokers);
    try (KafkaAdmin topics = new KafkaAdmin(kafka);
        Admin admin = Admin.create(kafka.clientProperties(Map.of()))) {
      Map<TopicPartition, RecordsToDelete> cut = new HashMap<>();
      topics
          .endOffsets(List.of(kafka.topics().activities()))
          .forEach(
              (partition, end) ->
                  cut.put(partition, RecordsToDelete.beforeOffset(Math.max(0, end - left))));
      admin.deleteRecords(cut).all().get();
    }
  }

  private List<JsonNode> revisionsOfTheDay() throws IOException {
    return JsonLines.parse(
        Cli.ok(
                "tail",
                "summaries",
                "--from-start",
                "--period=day",
                "--max",
                day().get("revision"),
                "--format=json",
                "--bootstrap-servers",
                brokers)
            .out());
  }

  private JsonNode day() throws IOException {
    return tail("summaries").stream()
        .filter(summary -> summary.get("period").asText().equals("day"))
        .findFirst()
        .orElse(Client.JSON.createObjectNode());
  }

  private double counted() throws IOException {
    return day().path("activity_s").valueStream().mapToDouble(JsonNode::asDouble).sum();
  }

  private List<JsonNode> tail(String topic) throws IOException {
    return JsonLines.parse(
        Cli.ok("tail", topic, "--all", "--format=json", "--bootstrap-servers", brokers).out());
  }
}
