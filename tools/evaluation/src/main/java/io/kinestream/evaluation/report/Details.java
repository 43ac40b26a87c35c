package io.kinestream.evaluation.report;

import io.kinestream.evaluation.chart.ActivationChart;
import io.kinestream.evaluation.chart.Axis;
import io.kinestream.evaluation.chart.ConfusionChart;
import io.kinestream.evaluation.chart.LineChart;
import io.kinestream.evaluation.chart.TimelineChart;
import io.kinestream.evaluation.metrics.Calibration;
import io.kinestream.evaluation.metrics.Confusion;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.evaluation.run.FoldScore;
import io.kinestream.evaluation.run.Outcome;
import io.kinestream.models.methods.intent.lirnet.ActivationMap;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.web.markup.PageTable.Cell;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The part of the page about one candidate. */
final class Details {
  private static final int CHART_WIDTH = 350;

  private final Page page;
  private final Outcome outcome;
  private final CandidateScores scored;
  private final Scorecard pooled;

  Details(Page page, Outcome outcome, CandidateScores scored) {
    this.page = page;
    this.outcome = outcome;
    this.scored = scored;
    this.pooled = scored.pooled();
  }

  void write() {
    page.within(
        "div",
        "row",
        () -> {
          page.chart(
              "confusion " + scored.name(),
              ConfusionChart.draw("Live confusion: " + scored.name(), pooled.samples()));
          classes(pooled.samples(), "Samples");
        });
    folders();
    timeline();
    page.within(
        "div",
        "row",
        () -> {
          calibration();
          LearningCurves.write(page, scored);
        });
    if (pooled.intents().confusion().total() > 0) {
      page.element("h3", "", "Next-step intents");
      page.within(
          "div",
          "row",
          () -> {
            page.chart(
                "intents " + scored.name(),
                ConfusionChart.draw(
                    "Intent confusion: " + scored.name(), pooled.intents().confusion()));
            classes(pooled.intents().confusion(), "Steps");
          });
      ActivationMap map = scored.folds().get(0).facts().activationMap();
      if (map != null) {
        page.chart(
            "activation " + scored.name(),
            ActivationChart.draw("First-layer activation, first fold: " + scored.name(), map));
      }
    }
    page.foldable(
        "Subjects",
        false,
        () ->
            page.table(
                Overview.headings("Subject", Overview.LIVE),
                scored.subjects().entrySet().stream()
                    .map(
                        subject ->
                            Overview.row(
                                subject.getKey(),
                                Overview.LIVE,
                                figure ->
                                    Cell.number(
                                        NumberText.text(figure, figure.of(subject.getValue())))))
                    .toList()));
    page.foldable("Activities, per window", false, () -> classes(pooled.windows(), "Windows"));
    if (!pooled.changesByKind().isEmpty()) {
      page.foldable("Transitions", false, this::transitions);
    }
    page.foldable("Folds", false, this::folds);
    if (scored.candidate().predictions() == null) {
      page.foldable(
          "Settings",
          false,
          () -> page.element("pre", "", Recipes.toYaml(scored.candidate().recipe())));
    }
  }

  private void folders() {
    Judging judging = outcome.protocol().judging();
    if (scored.folders().size() > 1 || judging.mistake() != null) {
      FolderTable table = FolderTable.of(scored, judging);
      page.element("h3", "", "Each folder, with the recall of each label");
      page.table(
          table.headings(),
          table.rows().stream()
              .map(
                  row ->
                      Stream.concat(
                              Stream.of(Cell.words(row.get(0))),
                              row.stream().skip(1).map(Cell::number))
                          .toList())
              .toList());
    }
    if (!pooled.byWrittenLabel().labels().equals(pooled.samples().labels())) {
      page.foldable(
          "Answers to each label as the data writes it",
          false,
          () ->
              page.chart(
                  "written " + scored.name(),
                  ConfusionChart.draw(
                      "Before the label map: " + scored.name(), pooled.byWrittenLabel())));
    }
  }

  private void classes(Confusion confusion, String unit) {
    page.table(
        List.of("Activity", "Precision", "Recall", "F1", unit),
        confusion.labels().stream()
            .map(
                label ->
                    List.of(
                        Cell.words(label),
                        Page.number(confusion.precision(label), 3),
                        Page.number(confusion.recall(label), 3),
                        Page.number(confusion.f1(label), 3),
                        Page.count(confusion.support(label))))
            .toList());
  }

  /** The best, the middle and the worst of the recordings, so that the picture cannot flatter. */
  private void timeline() {
    List<FoldScore.Tested> ranked =
        scored.folds().stream()
            .flatMap(fold -> fold.recordings().stream())
            .filter(recording -> recording.scorecard().samples().total() > 0)
            .sorted(
                Comparator.comparingDouble(
                    recording -> -Figure.LIVE_ACCURACY.of(recording.scorecard())))
            .toList();
    if (ranked.isEmpty()) {
      return;
    }
    Map<Integer, String> ranks = new TreeMap<>();
    ranks.put(0, "Best");
    ranks.put(ranked.size() - 1, "Worst");
    ranks.putIfAbsent(ranked.size() / 2, "Median");
    List<TimelineChart.Strip> strips = new ArrayList<>();
    ranks.forEach(
        (rank, word) -> {
          FoldScore.Tested recording = ranked.get(rank);

          String caption =
              (ranked.size() == 1 ? "Subject " : word + " of " + ranked.size() + ": subject ")
                  + recording.stream().subject()
                  + ", session "
                  + recording.stream().session()
                  + ", live accuracy "
                  + NumberText.text(Figure.LIVE_ACCURACY.of(recording.scorecard()), 3);
          strips.add(
              new TimelineChart.Strip(
                  caption,
                  recording.startMicros(),
                  recording.endMicros(),
                  recording.labels(),
                  recording.answers()));
        });
    page.chart(
        "timeline " + scored.name(),
        TimelineChart.draw("Labels and live answers: " + scored.name(), colouredLabels(), strips));
  }

  /**
   * The data's labels, which then have the same colours for every candidate, unless they are
   * mapped.
   */
  private List<String> colouredLabels() {
    List<String> written = outcome.corpus().labels();
    return written.containsAll(pooled.samples().labels()) ? written : pooled.samples().answers();
  }

  private void calibration() {
    List<Calibration.Bin> bins = pooled.calibration().bins();
    LineChart.Series series =
        new LineChart.Series(
            scored.name(),
            bins.stream().mapToDouble(Calibration.Bin::confidence).toArray(),
            bins.stream().mapToDouble(Calibration.Bin::accuracy).toArray());
    page.chart(
        "calibration " + scored.name(),
        LineChart.draw(
            "Calibration, error " + NumberText.text(Figure.CALIBRATION_ERROR.of(pooled), 3),
            CHART_WIDTH,
            Axis.covering("Confidence", DoubleStream.of(0, 1)),
            Axis.covering("Share of answers that are right", DoubleStream.of(0, 1)),
            List.of(series),
            LineChart.Style.DIAGONAL));
  }

  private void transitions() {
    page.table(
        List.of("From", "To", "Changes", "Hits", "False alarms", "Median delay, ms"),
        pooled.changesByKind().entrySet().stream()
            .sorted(Comparator.comparingInt(kind -> -kind.getValue().changes()))
            .map(
                kind ->
                    List.of(
                        Cell.words(kind.getKey().from()),
                        Cell.words(kind.getKey().to()),
                        Page.count(kind.getValue().changes()),
                        Page.count(kind.getValue().hits()),
                        Page.count(kind.getValue().falseAlarms()),
                        Page.number(kind.getValue().medianDelayMillis(), 0)))
            .toList());
  }

  private void folds() {
    page.table(
        List.of(
            "Fold",
            "Test subjects",
            "Absent from training",
            "Absent from the test",
            "Model",
            "Live accuracy"),
        scored.folds().stream()
            .map(
                score ->
                    List.of(
                        Cell.words(Integer.toString(score.fold().number())),
                        names(Fold.subjects(score.fold().test())),
                        names(score.missingFromTraining()),
                        names(score.missingFromTest()),
                        Cell.words(score.facts().model()),
                        Page.number(Figure.LIVE_ACCURACY.of(score.scorecard()), 3)))
            .toList());
  }

  private static Cell names(List<String> names) {
    return Cell.words(names.isEmpty() ? NumberText.MISSING : String.join(", ", names));
  }
}
