package io.kinestream.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kinestream.datasets.Datasets;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.alerts.AlertRules;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.summary.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The tables that {@code report} writes. */
record Reported(Path folder) {
  private static final List<String> GAITS = List.of("walking", "stairs_up", "stairs_down");

  static Reported of(Path data, String model) {
    Pipeline pipeline = Pipeline.load(Path.of(model));
    StudyNotes notes = new StudyNotes(Progress.SILENT);
    Path out = data.resolveSibling(data.getFileName() + "-report");
    new Study(
            pipeline,
            Datasets.open(List.of(data), new ReadOptions(), notes),
            new StudyRules(
                ZoneId.of("UTC"), Duration.ofHours(10), CutPoints.WRIST, AlertRules.DEFAULT),
            notes,
            text -> text)
        .write("A study", out);
    return new Reported(out);
  }

  /** The report of a clean file, in a new folder within one. */
  static Reported of(Worn worn, String model, Path folder) throws IOException {
    return of(
        worn.write(Files.createTempDirectory(folder, "clean").resolve("ann.csv"), 0).getParent(),
        model);
  }

  List<Map<String, String>> rows(String table) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(table + ".csv"));
    String[] names = lines.get(0).split(",");
    List<Map<String, String>> rows = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      rows.add(
          IntStream.range(0, names.length)
              .boxed()
              .collect(Collectors.toMap(i -> names[i], i -> cells[i])));
    }
    return rows;
  }

  /** A column of the one day. */
  double day(String column) throws IOException {
    assertThat(rows("days")).hasSize(1);
    return Double.parseDouble(rows("days").get(0).get(column));
  }

  /**
   * Holds a day's steps to within 2%, and each activity to 2% of its time or else 1% of all.
   * Walking and the stairs count as one there: how they divide depends on the usual gait that was
   * known by then.
   */
  void assertMatches(Summary day) throws IOException {
    assertThat(steps(day)).as("steps").isCloseTo(day("steps"), withinPercentage(2));
    assertThat(day.totals().countedMicros() / 1e6)
        .as("seconds")
        .isCloseTo(day("worn_s") + day("not_worn_s"), within(2.0));
    for (String activity : List.of("still", "sitting", "standing", "running", "other")) {
      assertTime(day, List.of(activity), 0.01);
    }
    assertTime(day, GAITS, 0.01);
    for (String gait : GAITS) {
      assertTime(day, List.of(gait), 0.06);
    }
    assertThat(day.totals().countedMicros() - day.overlapMicros() + day.noDataMicros())
        .isEqualTo(day.period().lengthMicros());
  }

  private void assertTime(Summary day, List<String> activities, double shareOfAll)
      throws IOException {
    double clean = 0;
    double found = 0;
    for (String activity : activities) {
      clean += rows("days").get(0).containsKey(activity + "_s") ? day(activity + "_s") : 0;
      found += seconds(day, activity);
    }
    assertThat(found)
        .as("%s", activities)
        .isCloseTo(clean, within(Math.max(0.02 * clean, Math.max(3, shareOfAll * day("worn_s")))));
  }

  static double steps(Summary day) {
    return day.totals().measures().value(StepMeter.STEP_COUNT).orElseThrow();
  }

  static double seconds(Summary day, String activity) {
    return day.totals().wornActivityMicros().getOrDefault(activity, 0L) / 1e6;
  }
}
