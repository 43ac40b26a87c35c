package io.kinestream.cli.models;

import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TextTable;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.evaluation.report.FolderTable;
import io.kinestream.evaluation.report.IntentTable;
import io.kinestream.evaluation.report.Laterality;
import io.kinestream.evaluation.report.NumberText;
import io.kinestream.evaluation.report.Report;
import io.kinestream.evaluation.report.Verdict;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.evaluation.run.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** An outcome's main figures as plain text. */
final class OutcomeText {
  private static final int MAX_FOLDER_LINES = 100;

  private OutcomeText() {}

  static String of(Outcome outcome) {
    return Report.summary(outcome)
        + "\n\n"
        + figures(outcome)
        + intents(outcome)
        + folders(outcome)
        + comparisons(outcome);
  }

  private static String figures(Outcome outcome) {
    List<Map.Entry<String, Figure>> columns =
        List.of(
            Map.entry("balanced", Figure.BALANCED_ACCURACY),
            Map.entry("macro F1", Figure.MACRO_F1),
            Map.entry("trans F1", Figure.TRANSITION_F1),
            Map.entry("delay ms", Figure.MEDIAN_DELAY_MS),
            Map.entry("false/min", Figure.FALSE_TRANSITIONS_PER_MINUTE),
            Map.entry("window", Figure.WINDOW_ACCURACY),
            Map.entry("trimmed", Figure.TRIMMED_ACCURACY),
            Map.entry("ECE", Figure.CALIBRATION_ERROR));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.of(
                Stream.of("recipe", "live acc", "sd"),
                columns.stream().map(Map.Entry::getKey),
                Stream.of("us/window"))
            .flatMap(cells -> cells)
            .toList());
    for (CandidateScores scored : outcome.scores()) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  scored.name(),
                  NumberText.text(Figure.LIVE_ACCURACY.of(scored.pooled()), 4),
                  NumberText.text(scored.deviation(Figure.LIVE_ACCURACY), 3)));
      columns.forEach(
          column ->
              row.add(
                  NumberText.text(
                      column.getValue().of(scored.pooled()), column.getValue().decimals())));
      row.add(NumberText.text(scored.cost().microsPerWindow(), 1));
      rows.add(row);
    }
    return aligned(rows);
  }

  private static String intents(Outcome outcome) {
    if (!outcome.hasIntents()) {
      return "";
    }
    TextTable table = new TextTable(IntentTable.WORD_COLUMNS);
    table.add(
        IntentTable.HEADINGS.stream().map(heading -> heading.toLowerCase(Locale.ROOT)).toList());
    IntentTable.rows(outcome.scores()).forEach(table::add);
    return "\n" + table + "\n";
  }

  /** The paired tests, the intents by side, and the notes. */
  private static String comparisons(Outcome outcome) {
    StringBuilder text = new StringBuilder();
    List<List<String>> tests =
        outcome.pairedTests().stream()
            .filter(test -> test.figure() == Figure.LIVE_ACCURACY)
            .map(
                test ->
                    List.of(
                        test.candidate(),
                        NumberText.signed(test.difference()),
                        NumberText.text(test.halfWidth(), 3),
                        NumberText.probability(test.pHolm())))
            .toList();
    if (!tests.isEmpty()) {
      text.append("\nLive accuracy against ")
          .append(SafeText.visible(outcome.scores().get(0).name()))
          .append(", paired over subjects:\n")
          .append(aligned(List.of("recipe", "difference", "95% +-", "p (Holm)"), tests));
    }
    List<List<String>> sets =
        Laterality.of(outcome.scores()).stream()
            .map(
                row ->
                    List.of(
                        row.name(),
                        row.set(),
                        NumberText.text(row.errors().error(), 4),
                        NumberText.text(row.errors().steadyError(), 4),
                        NumberText.text(row.errors().transitionalError(), 4)))
            .toList();
    if (!sets.isEmpty()) {
      text.append('\n')
          .append(aligned(List.of("recipe", "set", "intent err", "steady", "transitional"), sets));
    }
    String verdict = Verdict.sentences(outcome);
    text.append(verdict.isEmpty() ? "" : "\n" + SafeText.visible(verdict) + "\n");
    outcome.notices().forEach(notice -> text.append("\nNote: ").append(SafeText.visible(notice)));
    return text.append(outcome.notices().isEmpty() ? "" : "\n").toString();
  }

  /** The tables by folder, unless they would bury the rest. The report has them all. */
  private static String folders(Outcome outcome) {
    Judging judging = outcome.protocol().judging();
    StringBuilder text = new StringBuilder();
    for (CandidateScores scored : outcome.scores()) {
      if (scored.folders().size() > 1
          || judging.mistake() != null
          || scored.candidate().model() != null) {
        FolderTable table = FolderTable.of(scored, judging);
        text.append('\n')
            .append(SafeText.visible(scored.name()))
            .append(", with the recall of each label:\n")
            .append(aligned(table.headings(), table.rows()));
      }
    }
    return text.toString().lines().count() > MAX_FOLDER_LINES ? "" : text.toString();
  }

  private static String aligned(List<String> header, List<List<String>> rows) {
    return aligned(Stream.concat(Stream.of(header), rows.stream()).toList());
  }

  private static String aligned(List<List<String>> rows) {
    TextTable table = new TextTable(1);
    rows.forEach(table::add);
    return table + "\n";
  }
}
