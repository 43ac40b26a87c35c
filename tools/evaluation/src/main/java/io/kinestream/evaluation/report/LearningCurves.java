package io.kinestream.evaluation.report;

import io.kinestream.evaluation.chart.Axis;
import io.kinestream.evaluation.chart.LineChart;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.evaluation.run.FoldFacts;
import io.kinestream.evaluation.run.FoldScore;
import io.kinestream.models.methods.common.EarlyStopping;
import io.kinestream.web.markup.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The charts of what a candidate's stages reported while they trained. */
final class LearningCurves {
  private static final int WIDTH = 350;
  private static final int MAX_CHARTS = 11;

  /** The errors on training and on held-out examples share a chart, where their gap shows. */
  private static final List<String> ERRORS =
      List.of(EarlyStopping.TRAINING_ERROR, EarlyStopping.HELD_OUT_ERROR);

  private LearningCurves() {}

  static void write(Page page, CandidateScores scored) {
    Map<String, List<LineChart.Series>> charts = new LinkedHashMap<>();
    for (FoldScore fold : scored.folds()) {
      fold.facts()
          .training()
          .curves()
          .forEach(
              (name, points) -> {
                String error = ERRORS.stream().filter(name::startsWith).findFirst().orElse("");
                String chart = error.isEmpty() ? name : "error" + name.substring(error.length());
                String line =
                    (error.isEmpty() ? "" : error + ", ") + "fold " + fold.fold().number();
                charts
                    .computeIfAbsent(chart, key -> new ArrayList<>())
                    .add(
                        new LineChart.Series(
                            line,
                            points.stream().mapToDouble(FoldFacts.Point::step).toArray(),
                            points.stream().mapToDouble(FoldFacts.Point::value).toArray()));
              });
    }
    charts.entrySet().stream()
        .limit(MAX_CHARTS)
        .forEach(
            chart ->
                page.chart(
                    "learning " + scored.name() + " " + chart.getKey(),
                    draw(chart.getKey(), chart.getValue())));
  }

  private static Tag draw(String name, List<LineChart.Series> series) {
    return LineChart.draw(
        "Learning curve: " + name,
        WIDTH,
        Axis.covering(
                "Training step", series.stream().flatMapToDouble(one -> Arrays.stream(one.xs())))
            .whole(),
        LineChart.yAxis("", series),
        series,
        LineChart.Style.LINES);
  }
}
