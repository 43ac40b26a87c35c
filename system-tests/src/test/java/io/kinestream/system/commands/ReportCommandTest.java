package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.datasets.devices.CwaWriter;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.models.Model;
import io.kinestream.system.testing.Cli;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report of a small simulated study, held to recognize and to the summary job. */
class ReportCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path folder;
  private static Path study;
  private static Path report;
  private static Path results;
  private static Cli run;

  /** From 23:50 before the clocks go back in Berlin: walk, lie on a table, and walk again. */
  private static void writeDevice(Path file, int minutes) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      CwaWriter writer = new CwaWriter(out);
      float[] block = new float[3 * CwaWriter.BLOCK_ROWS];
      for (int row = 0; row < minutes * 6000; row += CwaWriter.BLOCK_ROWS) {
        for (int i = 0; i < CwaWriter.BLOCK_ROWS; i++) {
          double seconds = (row + i) / 100.0;
          block[3 * i + 2] =
              (float)
                  (1
                      + (seconds < 120 || seconds >= 72 * 60
                          ? 0.4 * Math.sin(4 * Math.PI * seconds)
                          : 0));
        }
        writer.write(LocalDateTime.of(2025, 10, 25, 23, 50).plusNanos(row * 10_000_000L), block);
      }
    }
  }

  @BeforeAll
  static void report() throws IOException {
    study = Files.createDirectory(folder.resolve("study"));
    report = folder.resolve("report");
    writeDevice(study.resolve("ann.cwa"), 75);
    writeDevice(study.resolve("=<img src=x>.cwa"), 1);
    Files.writeString(study.resolve("broken.cwa"), "not a device's file");
    Files.writeString(
        study.resolve("late.csv"),
        "time,acc_x,acc_y,acc_z\n"
            + IntStream.range(0, 4000)
                .mapToObj(
                    i -> (1_761_429_000_000L + 40 * i) + ",0,0," + (i < 3999 ? "1" : "oops") + "\n")
                .collect(Collectors.joining()));
    run = Cli.ok("report", study, "--zone", "Europe/Berlin", "--out", report);
    results = folder.resolve("results");
    Cli.ok("recognize", study.resolve("ann.cwa"), "--data-zone", "Europe/Berlin", "--out", results);
  }

  /** A person's rows. No cell of theirs holds a comma. */
  private static List<Map<String, String>> rows(String table, String subject) throws IOException {
    List<String[]> lines =
        Files.readAllLines(report.resolve(table + ".csv")).stream()
            .map(line -> line.replace("\"", "").split(",", -1))
            .toList();
    return lines.stream()
        .filter(cells -> cells[0].equals(subject))
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> cells[i])))
        .toList();
  }

  private static double sum(List<Map<String, String>> rows, String... columns) {
    return rows.stream()
        .flatMap(row -> Stream.of(columns).map(row::get))
        .mapToDouble(Double::parseDouble)
        .sum();
  }

  @Test
  void countsStepsAndTheTableApartInADayOf25Hours() throws IOException {
    List<Map<String, String>> days = rows("days", "ann");
    assertThat(days).extracting(day -> day.get("date")).containsExactly("2025-10-25", "2025-10-26");
    assertThat(sum(days.subList(1, 2), "worn_s", "not_worn_s", "no_data_s"))
        .isCloseTo(25 * 3600, within(1e-6));
    assertThat(sum(days, "not_worn_s")).isBetween(70 * 60 - 21.0, 70 * 60 + 1.0);
    assertThat(sum(days, "steps")).isCloseTo(600, within(3.0));
    assertThat(Double.parseDouble(days.get(1).get("enmo_mg")))
        .isCloseTo(400 / Math.PI, within(3.0));
    assertThat(Double.parseDouble(days.get(1).get("cadence_spm"))).isCloseTo(120, within(1.0));
  }

  @Test
  void hasTheBoutsOfRecognize() throws IOException {
    assertThat(
            rows("bouts", "ann").stream()
                .map(
                    bout ->
                        bout.get("activity")
                            + " "
                            + bout.get("start_us")
                            + " "
                            + bout.get("steps")))
        .containsExactlyElementsOf(
            JSON
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(results.resolve("bouts.jsonl").toFile())
                .readAll()
                .stream()
                .map(
                    bout ->
                        bout.path("activity").asText()
                            + " "
                            + bout.path("start_us")
                            + " "
                            + bout.path("steps"))
                .toList());
  }

  @Test
  void hasTheSummaryJobsNumbers() throws IOException {
    String written;
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      broker.connection().createTopics(1);
      try (var producer =
          new KafkaProducer<>(
              broker.connection().clientProperties(Map.of()),
              new StringSerializer(),
              new StringSerializer())) {
        Files.readAllLines(results.resolve("activities.jsonl"))
            .forEach(
                line -> producer.send(new ProducerRecord<>("kinestream.activities", "ann", line)));
      }
      Cli.ok(
          "summarize",
          "--once",
          "--zone",
          "Europe/Berlin",
          "--bootstrap-servers",
          broker.bootstrapServers());
      written =
          Cli.ok(
                  "tail",
                  "summaries",
                  "--all",
                  "--format",
                  "json",
                  "--bootstrap-servers",
                  broker.bootstrapServers())
              .out();
    }
    List<JsonNode> summaries =
        JSON.readerFor(JsonNode.class).<JsonNode>readValues(written).readAll();
    for (String period : List.of("minute", "hour", "day")) {
      List<JsonNode> job =
          summaries.stream()
              .filter(summary -> summary.path("period").asText().equals(period))
              .toList();
      List<Map<String, String>> table = rows(period + "s", "ann");
      assertThat(table).isNotEmpty().hasSameSizeAs(job);
      for (int i = 0; i < job.size(); i++) {
        JsonNode summary = job.get(i);
        Map<String, String> row = table.get(i);
        for (String field :
            List.of(
                "start_us",
                "end_us",
                "not_worn_s",
                "no_data_s",
                "overlap_s",
                "steps",
                "cadence_spm",
                "enmo_mg",
                "transitions")) {
          assertThat(row.get(field).isEmpty() ? -1 : Double.parseDouble(row.get(field)))
              .as(period + " " + i + " " + field)
              .isEqualTo(summary.path(field).asDouble(-1));
        }
        for (String label : Model.readyMade("everyday").labels()) {
          assertThat(Double.parseDouble(row.get(label + "_s")))
              .isEqualTo(summary.path("worn_activity_s").path(label).asDouble(0));
        }
      }
    }
  }

  @Test
  void listsUnreadableFilesAndKeepsWhatCameBeforeAFault() throws IOException {
    assertThat(run.out()).contains("3 subjects", "2 files could not be used in full");
    for (String text : List.of(run.err(), Files.readString(report.resolve("report.html")))) {
      assertThat(text)
          .contains(
              "broken.cwa cannot be read",
              "late.csv, line 4001",
              "The time before that is in the report.");
    }
    assertThat(sum(rows("days", "late"), "worn_s")).isBetween(60.0, 160.0);
    assertThat(report.toFile().list())
        .containsExactlyInAnyOrder(
            "report.html", "days.csv", "hours.csv", "minutes.csv", "bouts.csv");
  }

  @Test
  void keepsNamesInertAndLoadsNothing() throws IOException {
    assertThat(Files.readString(report.resolve("report.html")))
        .contains("=&lt;img src=x&gt;", "(25 h)")
        .doesNotContain("<img", "<script", "://");
    assertThat(rows("days", "'=<img src=x>")).hasSize(1);
  }

  @Test
  void leavesAnEarlierReportWhenNothingCanBeRead() throws IOException {
    String before = Files.readString(report.resolve("days.csv"));
    Path brief =
        Files.writeString(
            folder.resolve("brief.csv"), "time,acc_x,acc_y,acc_z\n0,0,0,1\n0.02,0,0,1\n");
    for (Path data : List.of(brief, study.resolve("broken.cwa"))) {
      Cli failed = Cli.run("report", data, "--out", report);
      assertThat(failed.status()).isEqualTo(2);
      assertThat(failed.err()).contains(data.getFileName().toString());
    }
    assertThat(Cli.run("report", study, "--out", study.resolve("out")).err())
        .contains("--out lies in DATA");
    assertThat(report.resolve("days.csv")).hasContent(before);
  }
}
