package io.kinestream.system.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.cli.Main;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A simulated person's Thursday, Saturday and Sunday, with the report's figures beside NumPy's. */
@Tag("long")
class PublishedMeasuresIT {
  @TempDir static Path folder;
  private static Path study;
  private static Path report;

  @BeforeAll
  static void report() throws IOException {
    study = folder.resolve("study");
    report = folder.resolve("report");
    new DrawnDay("2025-06-05T09:00:00Z")
        .swing(200, 0)
        .swing(700, 0.4)
        .swing(20, 0)
        .swing(100, 0.5)
        .swing(400, 0)
        .swing(40, 0.4)
        .swing(300, 0)
        .swing(250, 0.2)
        .swing(500, 0)
        .swing(120, 1.6)
        .swing(100, 0)
        .write(study.resolve("ann_1.csv"));
    new DrawnDay("2025-06-07T08:55:00Z")
        .swing(290, 0.4)
        .swing(3910, 0)
        .swing(420, 0.45)
        .swing(1500, 0)
        .write(study.resolve("ann_2.csv"));
    new DrawnDay("2025-06-08T09:10:00Z")
        .swing(900, 0)
        .swing(180, 0.4)
        .swing(900, 0)
        .write(study.resolve("ann_3.csv"));
    Cli.ok(
        "report",
        study,
        "--subject-pattern",
        "(ann)_",
        "--cut-points",
        "40,100,400",
        "--valid-hours",
        "0.6",
        "--out",
        report);
  }

  @Test
  void theDaysHaveNumPysFigures() throws Exception {
    assumeTrue(
        System.getenv("CI") != null
            || Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/pandas")),
        "Install python3-pandas to run this test.");
    Cli.ok("recognize", study, "--subject-pattern", "(ann)_", "--out", folder.resolve("results"));
    JsonNode expected =
        new ObjectMapper()
            .readTree(
                DrawnDay.outputOf(
                    "/usr/bin/python3",
                    Path.of(
                        System.getProperty("kinestream.root"),
                        "system-tests/src/test/python/study_measures.py"),
                    study,
                    folder.resolve("results/activities.jsonl"),
                    report.resolve("minutes.csv")));
    List<Map<String, String>> days = DrawnDay.rows(report.resolve("days.csv"));

    assertThat(days).hasSize(3);
    for (Map<String, String> day : days) {
      assertThat(expected.get(day.get("date"))).hasSize(20);
      // NumPy takes the bands from the samples, and wear by the minute.
      expected
          .get(day.get("date"))
          .forEachEntry(
              (name, value) ->
                  assertThat(Double.parseDouble(day.get(name)))
                      .as(day.get("date") + " " + name)
                      .isCloseTo(
                          value.asDouble(),
                          within(name.matches("(band|mvpa|longest).*") ? 15 : 0.06)));
    }
    assertThat(days.get(0))
        .containsEntry("walks_from_10min", "1")
        .containsEntry("cut_points", "own 40/100/400");
    assertThat(Double.parseDouble(days.get(1).get("adjusted_steps")))
        .isGreaterThan(Double.parseDouble(days.get(1).get("steps")) + 1000);
  }

  @Test
  void meansAreOverValidDays() throws IOException {
    List<Map<String, String>> days = DrawnDay.rows(report.resolve("days.csv"));
    Map<String, String> ann = DrawnDay.rows(report.resolve("people.csv")).get(0);

    assertThat(days).extracting(day -> day.get("valid")).containsExactly("1", "1", "0");
    assertThat(ann)
        .containsEntry("days", "4")
        .containsEntry("days_with_data", "3")
        .containsEntry("valid_days", "2")
        .containsEntry("weekday_steps", days.get(0).get("steps"))
        .containsEntry("weekend_steps", days.get(1).get("steps"));
    assertThat(2 * Double.parseDouble(ann.get("mean_steps")))
        .isEqualTo(
            Double.parseDouble(days.get(0).get("steps"))
                + Double.parseDouble(days.get(1).get("steps")));
    assertThat(report.resolve("report.html"))
        .content()
        .contains("Fri 6 Jun 2025</th><td colspan=\"5\">No data");
  }

  @Test
  void anInterruptedReportLeavesNothingHalfWritten() throws Exception {
    Path out = Files.createDirectory(folder.resolve("interrupted"));
    Process process =
        new ProcessBuilder(
                Processes.tool("java"),
                "-cp",
                String.join(File.pathSeparator, Image.ownClassPath()),
                Main.class.getName(),
                "report",
                study.toString(),
                "--out",
                out.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    while (out.toFile().list().length == 0 && process.isAlive()) {
      Thread.sleep(10);
    }
    process.destroy();

    assertThat(process.waitFor()).as("the status after SIGTERM").isEqualTo(143);
    assertThat(out).isEmptyDirectory();
  }
}
