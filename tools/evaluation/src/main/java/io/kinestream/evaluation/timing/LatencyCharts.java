package io.kinestream.evaluation.timing;

import io.kinestream.evaluation.chart.BarChart;
import io.kinestream.models.methods.windowhmm.LatencyTrials;
import io.kinestream.web.markup.Tag;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The sliding-window paper's Figures 6 and 7. */
public final class LatencyCharts {
  private LatencyCharts() {}

  /** Each chart as SVG, by its file name. */
  public static Map<String, Tag> draw(List<LatencyTrials.Row> rows, int agreeing) {
    List<String> activities = rows.stream().map(LatencyTrials.Row::activity).toList();
    BarChart.Bars padded = bars("after zeros", rows, LatencyTrials.Row::padded);
    BarChart.Bars concatenated = bars("after another bout", rows, LatencyTrials.Row::concatenated);
    String axis = "Mean time to " + agreeing + " right windows in a row, ms";
    Map<String, Tag> charts = new LinkedHashMap<>();
    charts.put(
        "latency-by-motion.svg",
        BarChart.draw("Latency of each motion", axis, activities, List.of(padded)));
    charts.put(
        "latency-padded-and-concatenated.svg",
        BarChart.draw(
            "Latency of zero-padded and of concatenated motions",
            axis,
            activities,
            List.of(padded, concatenated)));
    return charts;
  }

  private static BarChart.Bars bars(
      String name,
      List<LatencyTrials.Row> rows,
      Function<LatencyTrials.Row, LatencyTrials.Latency> trial) {
    return new BarChart.Bars(
        name, rows.stream().map(trial).mapToDouble(LatencyTrials.Latency::meanMillis).toArray());
  }
}
