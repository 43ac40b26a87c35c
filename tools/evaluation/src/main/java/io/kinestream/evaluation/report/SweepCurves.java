package io.kinestream.evaluation.report;

import io.kinestream.evaluation.chart.Axis;
import io.kinestream.evaluation.chart.LineChart;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.models.spi.plan.Durations;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The part of the page that plots figures against each swept setting. */
final class SweepCurves {
  private static final int WIDTH = 350;
  private static final List<Figure> FIGURES =
      List.of(
          Figure.LIVE_ACCURACY,
          Figure.WINDOW_ACCURACY,
          Figure.MACRO_F1,
          Figure.TRANSITION_F1,
          Figure.MEDIAN_DELAY_MS,
          Figure.FALSE_TRANSITIONS_PER_MINUTE,
          Figure.CALIBRATION_ERROR,
          Figure.TEN_WINDOW_LATENCY_MS,
          Figure.UNKNOWN_SHARE,
          Figure.SAMPLES_PER_DECISION,
          Figure.SAMPLES_PER_TRANSITION,
          Figure.INTENT_ERROR,
          Figure.INTENT_TRANSITIONAL_ERROR);

  private SweepCurves() {}

  static void write(Page page, List<CandidateScores> scores) {
    List<String> settings =
        scores.stream()
            .flatMap(scored -> scored.candidate().choices().keySet().stream())
            .distinct()
            .toList();
    for (String setting : settings) {
      List<CandidateScores> swept =
          scores.stream()
              .filter(scored -> scored.candidate().choices().containsKey(setting))
              .sorted(Comparator.comparingDouble(scored -> number(value(scored, setting))))
              .toList();
      List<String> values =
          swept.stream().map(scored -> value(scored, setting)).distinct().toList();
      if (values.size() > 1) {
        page.section(
            "Sweep of " + setting,
            "Figures that the setting leaves unchanged are not drawn. The best value here was chosen on the test folds, so confirm it on other subjects.",
            () ->
                page.within(
                    "div",
                    "row",
                    () -> FIGURES.forEach(figure -> chart(page, swept, setting, values, figure))));
      }
    }
  }

  private static void chart(
      Page page, List<CandidateScores> swept, String setting, List<String> values, Figure figure) {
    Map<String, List<CandidateScores>> lines =
        swept.stream()
            .collect(
                Collectors.groupingBy(
                    scored -> scored.candidate().nameWithout(setting),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<LineChart.Series> series =
        lines.entrySet().stream()
            .map(
                line ->
                    new LineChart.Series(
                        line.getKey(),
                        line.getValue().stream()
                            .mapToDouble(scored -> values.indexOf(value(scored, setting)))
                            .toArray(),
                        line.getValue().stream()
                            .mapToDouble(scored -> figure.of(scored.pooled()))
                            .toArray()))
            .toList();
    boolean varies =
        series.stream()
            .anyMatch(
                line ->
                    Arrays.stream(line.ys())
                            .mapToObj(y -> NumberText.text(y, figure.decimals()))
                            .distinct()
                            .count()
                        > 1);
    if (varies) {
      boolean ordered = values.stream().allMatch(value -> !Double.isNaN(number(value)));
      page.chart(
          "sweep " + setting + " " + figure.key(),
          LineChart.draw(
              figure.title(),
              lines.size() > 1 ? 3 * WIDTH / 2 : WIDTH,
              Axis.named(setting, values),
              LineChart.yAxis("", series),
              series,
              ordered ? LineChart.Style.LINES : LineChart.Style.DOTS));
    }
  }

  private static String value(CandidateScores scored, String setting) {
    return scored.candidate().choices().getOrDefault(setting, "");
  }

  /** NaN for a value that is no number or duration. Such values come last, as they were typed. */
  private static double number(String value) {
    try {
      return new BigDecimal(value).doubleValue();
    } catch (NumberFormatException e) {
      return Durations.seconds(value).orElse(Double.NaN);
    }
  }
}
