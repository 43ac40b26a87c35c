package io.kinestream.evaluation.report;

import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.web.markup.PageTable.Cell;
import java.util.List;
import java.util.stream.Stream;

/** The part of the page that sets the candidates' intents side by side. */
final class IntentSection {
  private IntentSection() {}

  static void write(Page page, List<CandidateScores> scores) {
    page.section(
        "Next-step intents",
        "The answer at each gait event against the label at its horizon. \"Stay as now\" answers with the model's newest activity, so an intent is worth only what it gains on that row. "
            + "The lead is the median time by which the intents name a change before its transition record. False alarms are by the minute of stepping.",
        () -> {
          page.table(
              IntentTable.HEADINGS,
              IntentTable.rows(scores).stream()
                  .map(
                      row ->
                          Stream.concat(
                                  row.stream().limit(IntentTable.WORD_COLUMNS).map(Cell::words),
                                  row.stream().skip(IntentTable.WORD_COLUMNS).map(Cell::number))
                              .toList())
                  .toList());
          sides(page, scores);
        });
  }

  private static void sides(Page page, List<CandidateScores> scores) {
    List<Laterality> sets = Laterality.of(scores);
    if (!sets.isEmpty()) {
      page.element(
          "h3", "", "By sensor kind, and by the sensors' side relative to the stepping leg");
      page.table(
          List.of(
              "Recipe",
              "Sensors",
              "Set",
              "Steps",
              "Transitional steps",
              "Error",
              "Steady-state error",
              "Transitional error"),
          sets.stream()
              .map(
                  row ->
                      List.of(
                          Cell.words(row.name()),
                          Cell.words(row.sensors()),
                          Cell.words(row.set()),
                          Page.count(row.errors().confusion().total()),
                          Page.count(row.errors().transitionalSteps()),
                          Page.number(row.errors().error(), 3),
                          Page.number(row.errors().steadyError(), 3),
                          Page.number(row.errors().transitionalError(), 3)))
              .toList());
    }
  }
}
