package io.kinestream.evaluation.bayes;

import io.kinestream.evaluation.chart.Axis;
import io.kinestream.evaluation.chart.ConfusionChart;
import io.kinestream.evaluation.chart.LineChart;
import io.kinestream.models.methods.bayes.DecisionTrials;
import io.kinestream.web.markup.Tag;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** The context paper's Figures 4 to 6. */
public final class SweepCharts {
  private static final int WIDTH = 420;

  private SweepCharts() {}

  /**
   * Each chart as SVG, by its file name. Without transitions there are only those of activities.
   */
  public static Map<String, Tag> draw(ThresholdSweep sweep) {
    List<ThresholdSweep.AtThreshold> rows =
        sweep.rows().stream()
            .sorted(Comparator.comparingDouble(ThresholdSweep.AtThreshold::threshold))
            .toList();
    double[] thresholds =
        rows.stream().mapToDouble(ThresholdSweep.AtThreshold::threshold).toArray();
    Map<String, Tag> charts = new LinkedHashMap<>();
    curves(
        charts,
        "Activities",
        thresholds,
        Map.of("activities", rows.stream().map(ThresholdSweep.AtThreshold::activities).toList()));
    Map<String, List<DecisionTrials.Outcome>> byWeight = new LinkedHashMap<>();
    for (int i = 0; i < sweep.contextWeights().size(); i++) {
      int column = i;
      double weight = sweep.contextWeights().get(i);
      byWeight.put(
          weight == 0 ? "no context" : "context " + weight,
          rows.stream().map(row -> row.transitions().get(column)).toList());
    }
    if (sweep.changes() > 0) {
      curves(charts, "Transitions", thresholds, byWeight);
      charts.put(
          "transitions-confusion.svg",
          ConfusionChart.draw(
              "Transitions at the model's threshold and context weight", sweep.confusion()));
    }
    return charts;
  }

  private static void curves(
      Map<String, Tag> charts,
      String kind,
      double[] thresholds,
      Map<String, List<DecisionTrials.Outcome>> lines) {
    String file = kind.toLowerCase(Locale.ROOT);
    charts.put(
        file + "-error.svg",
        chart(
            kind + ": error",
            "Wrong decisions, %",
            thresholds,
            lines,
            outcome -> 100 * outcome.error()));
    charts.put(
        file + "-samples.svg",
        chart(
            kind + ": time to decide",
            "Mean samples per decision",
            thresholds,
            lines,
            DecisionTrials.Outcome::samples));
  }

  private static Tag chart(
      String title,
      String axis,
      double[] thresholds,
      Map<String, List<DecisionTrials.Outcome>> lines,
      ToDoubleFunction<DecisionTrials.Outcome> figure) {
    List<LineChart.Series> series =
        lines.entrySet().stream()
            .map(
                line ->
                    new LineChart.Series(
                        line.getKey(),
                        thresholds,
                        line.getValue().stream().mapToDouble(figure).toArray()))
            .toList();
    return LineChart.draw(
        title,
        WIDTH,
        Axis.covering("Belief threshold", DoubleStream.of(0, 1)),
        LineChart.yAxis(axis, series),
        series,
        LineChart.Style.LINES);
  }
}
