package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report of a small simulated study, held to recognize. */
class ReportCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path folder;
  private static SimulatedStudy simulated;
  private static Path study;
  private static Path report;
  private static Path results;
  private static Cli run;

  @BeforeAll
  static void report() throws IOException {
    simulated = SimulatedStudy.in(folder);
    study = simulated.data();
    report = simulated.report();
    results = simulated.results();
    run = simulated.run();
  }

  private static double sum(List<Map<String, String>> rows, String... columns) {
    return rows.stream()
        .flatMap(row -> Stream.of(columns).map(row::get))
        .mapToDouble(Double::parseDouble)
        .sum();
  }

  @Test
  void countsStepsAndTheTableApartInADayOf25Hours() throws IOException {
    List<Map<String, String>> days = simulated.rows("days", "ann");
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
            simulated.rows("bouts", "ann").stream()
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
  void listsUnreadableFilesAndKeepsWhatCameBeforeAFault() throws IOException {
    assertThat(run.out()).contains("3 subjects", "2 files could not be used in full");
    for (String text : List.of(run.err(), Files.readString(report.resolve("report.html")))) {
      assertThat(text)
          .contains(
              "broken.cwa cannot be read",
              "late.csv, line 4001",
              "The time before that is in the report.");
    }
    assertThat(sum(simulated.rows("days", "late"), "worn_s")).isBetween(60.0, 160.0);
    assertThat(report.toFile().list())
        .containsExactlyInAnyOrder(
            "report.html",
            "people.csv",
            "days.csv",
            "hours.csv",
            "minutes.csv",
            "bouts.csv",
            "alerts.csv");
  }

  @Test
  void keepsNamesInertAndLoadsNothing() throws IOException {
    assertThat(Files.readString(report.resolve("report.html")))
        .contains("=&lt;img src=x&gt;", "(25 h)")
        .doesNotContain("<img", "<script", "://");
    assertThat(simulated.rows("days", "'=<img src=x>")).hasSize(1);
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

  @Test
  void namesEachDamagedFileAtTheTopWithItsPerson() throws IOException {
    Document page = Jsoup.parse(report.resolve("report.html").toFile());
    assertThat(page.select("main > .faults li a").eachText()).containsExactly("broken", "late");
    assertThat(run.err()).contains("Subject broken: ", "Subject late: ");
    assertThat(simulated.rows("people", "broken"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsEntry("damaged_files", "1")
                    .containsEntry("valid_days", "0")
                    .containsEntry("mean_steps", ""));
    assertThat(simulated.rows("people", "ann").get(0))
        .containsEntry("first_time", "2025-10-25T23:50:00+02:00")
        .containsEntry("days", "2")
        .containsEntry("damaged_files", "0")
        .containsEntry("calibration", "none");
    assertThat(page.select("tr:contains(ann) .wear span").text()).isEqualTo("7%");
  }

  @Test
  void neitherKindOfReportReplacesTheOthersPage() throws IOException {
    Path evaluation = Files.createDirectory(folder.resolve("evaluation"));
    Files.writeString(evaluation.resolve("metrics.json"), "{}");
    Files.writeString(evaluation.resolve("report.html"), "mine");
    assertThat(Cli.refusal("report", study, "--out", evaluation)).contains("holds an evaluation");
    assertThat(evaluation.resolve("report.html")).hasContent("mine");
    assertThat(Cli.refusal("evaluate", study, "--out", report))
        .contains("holds the report of a study");
  }
}
