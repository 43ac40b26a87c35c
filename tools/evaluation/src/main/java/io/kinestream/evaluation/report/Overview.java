package io.kinestream.evaluation.report;

import io.kinestream.evaluation.chart.Axis;
import io.kinestream.evaluation.chart.LineChart;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.evaluation.run.Outcome;
import io.kinestream.evaluation.run.PairedTest;
import io.kinestream.web.markup.PageTable.Cell;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parts of the page that set candidates side by side. */
final class Overview {
  static final List<Figure> LIVE =
      List.of(
          Figure.LIVE_ACCURACY,
          Figure.BALANCED_ACCURACY,
          Figure.MACRO_F1,
          Figure.TRANSITION_F1,
          Figure.MEDIAN_DELAY_MS,
          Figure.FALSE_TRANSITIONS_PER_MINUTE,
          Figure.CALIBRATION_ERROR);
  private static final List<Figure> BY_WINDOW =
      List.of(
          Figure.WINDOW_ACCURACY,
          Figure.TRIMMED_ACCURACY,
          Figure.STEADY_STATE_ERROR,
          Figure.TRANSITIONAL_ERROR,
          Figure.TEN_WINDOW_LATENCY_MS,
          Figure.TEN_WINDOW_SHARE,
          Figure.UNKNOWN_SHARE);
  private static final List<Figure> EVIDENCE =
      List.of(
          Figure.SAMPLES_PER_DECISION,
          Figure.SAMPLES_PER_TRANSITION,
          Figure.WINDOWS_PER_TRANSITION);

  private final Page page;
  private final Outcome outcome;
  private final List<CandidateScores> scores;

  Overview(Page page, Outcome outcome) {
    this.page = page;
    this.outcome = outcome;
    this.scores = outcome.scores();
  }

  void write() {
    page.section(
        "Live results",
        "Every labelled sample against the newest decision at its time, pooled over the test subjects. Nothing is trimmed around changes.",
        () -> {
          figures(LIVE, scores);
          page.element("h3", "", "Mean and standard deviation over subjects");
          page.table(
              headings("Recipe", LIVE),
              scores.stream()
                  .map(
                      scored ->
                          row(
                              scored.name(),
                              LIVE,
                              figure ->
                                  Cell.number(
                                      NumberText.text(figure, scored.mean(figure))
                                          + (Double.isNaN(scored.deviation(figure))
                                              ? ""
                                              : " ± "
                                                  + NumberText.text(
                                                      figure, scored.deviation(figure))))))
                  .toList());
          subjects();
          ActivityScores.write(page, scores);
        });
    pairedTests();
    SweepCurves.write(page, scores);
    if (outcome.hasIntents()) {
      IntentSection.write(page, scores);
    }
    page.section(
        "Per-window results",
        "Each decision against the label at its time. Those within "
            + outcome.protocol().judging().marginMicros() / 1000
            + " ms of a change of label are transitional, and the trimmed accuracy leaves them out.",
        () -> figures(BY_WINDOW, scores));
    costs();
  }

  static List<String> headings(String first, List<Figure> figures) {
    return Stream.concat(Stream.of(first), figures.stream().map(Figure::title)).toList();
  }

  static List<Cell> row(String name, List<Figure> figures, Function<Figure, Cell> cell) {
    return Stream.concat(Stream.of(Cell.words(name)), figures.stream().map(cell)).toList();
  }

  /** A table of pooled figures, in which the best of a column is marked unless all are alike. */
  private void figures(List<Figure> figures, List<CandidateScores> shown) {
    page.table(
        headings("Recipe", figures),
        shown.stream()
            .map(
                scored ->
                    row(
                        scored.name(),
                        figures,
                        figure -> {
                          DoubleSummaryStatistics all =
                              shown.stream()
                                  .mapToDouble(other -> figure.of(other.pooled()))
                                  .filter(Double::isFinite)
                                  .summaryStatistics();
                          double value = figure.of(scored.pooled());
                          boolean best =
                              switch (figure.better()) {
                                case HIGHER -> value == all.getMax() && value > all.getMin();
                                case LOWER -> value == all.getMin() && value < all.getMax();
                                case NEITHER -> false;
                              };
                          return Cell.number(NumberText.text(figure, value))
                              .marked(best ? "best" : "");
                        }))
            .toList());
  }

  private void subjects() {
    List<String> subjects = List.copyOf(scores.get(0).subjects().keySet());
    double[] places = IntStream.range(0, subjects.size()).asDoubleStream().toArray();
    List<LineChart.Series> series =
        scores.stream()
            .map(
                scored ->
                    new LineChart.Series(
                        scored.name(),
                        places,
                        scored.subjects().values().stream()
                            .mapToDouble(Figure.LIVE_ACCURACY::of)
                            .toArray()))
            .toList();
    page.chart(
        "subjects",
        LineChart.draw(
            "Live accuracy of each subject",
            1080,
            Axis.named("Subject", subjects),
            LineChart.yAxis("", series),
            series,
            LineChart.Style.DOTS));
  }

  private void pairedTests() {
    List<PairedTest> tests = outcome.pairedTests();
    if (tests.isEmpty()) {
      return;
    }
    page.section(
        "Paired tests",
        "Each recipe less "
            + scores.get(0).name()
            + ", by a two-sided t-test over subjects. Holm's correction is for the number of recipes, and a verdict needs p below 0.05 after it.",
        () ->
            tests.stream()
                .map(PairedTest::figure)
                .distinct()
                .forEach(
                    figure -> {
                      page.element("h3", "", figure.title());
                      page.table(
                          List.of(
                              "Recipe",
                              "Verdict",
                              "Mean difference",
                              "95% interval",
                              "p",
                              "p (Holm)",
                              "Subjects"),
                          tests.stream()
                              .filter(test -> test.figure() == figure)
                              .map(Overview::testRow)
                              .toList());
                    }));
  }

  private static List<Cell> testRow(PairedTest test) {
    return List.of(
        Cell.words(test.candidate()),
        Verdict.of(test).cell(),
        Cell.number(NumberText.signed(test.difference())),
        Cell.number(
            NumberText.signed(test.difference() - test.halfWidth())
                + " to "
                + NumberText.signed(test.difference() + test.halfWidth())),
        Cell.number(NumberText.probability(test.p())),
        Cell.number(NumberText.probability(test.pHolm())),
        Page.count(test.subjects()));
  }

  private void costs() {
    page.section(
        "Cost",
        "Means over folds, in CPU time of one thread. Time per window covers the whole pipeline, and is measured only in process. "
            + "A training time marked * leaves out stages that were taken from another model of the fold.",
        () -> {
          page.table(
              List.of(
                  "Recipe",
                  "Parameters",
                  "Model file, kB",
                  "Training, s",
                  "µs per window",
                  "Times real time"),
              scores.stream()
                  .map(
                      scored -> {
                        CandidateScores.Cost cost = scored.cost();
                        return List.of(
                            Cell.words(scored.name()),
                            Page.number(cost.parameters(), 0),
                            Page.number(cost.modelBytes() / 1000, 0),
                            Cell.number(
                                (scored.sharesStages() ? "* " : "")
                                    + NumberText.text(cost.trainingSeconds(), 1)),
                            Page.number(cost.microsPerWindow(), 1),
                            Page.number(cost.timesRealTime(), 0));
                      })
                  .toList());
          page.element("h3", "", "Evidence needed");
          figures(EVIDENCE, scores);
        });
  }
}
