package io.kinestream.evaluation.report;

import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.run.CandidateScores;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Each candidate's intents above their baseline, as the page and the terminal show them. */
public final class IntentTable {
  public static final List<String> HEADINGS =
      List.of(
          "Recipe",
          "Horizon",
          "Answer",
          "Error",
          "Steady",
          "Transitional",
          "False alarms/min",
          "Lead, ms");

  /** The columns before the numbers. */
  public static final int WORD_COLUMNS = 3;

  private static final List<Figure> INTENT =
      List.of(
          Figure.INTENT_ERROR,
          Figure.INTENT_STEADY_STATE_ERROR,
          Figure.INTENT_TRANSITIONAL_ERROR,
          Figure.INTENT_FALSE_ALARMS_PER_MINUTE,
          Figure.INTENT_LEAD_MS);
  private static final List<Figure> STAY =
      List.of(
          Figure.STAY_ERROR,
          Figure.STAY_STEADY_STATE_ERROR,
          Figure.STAY_TRANSITIONAL_ERROR,
          Figure.STAY_FALSE_ALARMS_PER_MINUTE);

  private IntentTable() {}

  public static List<List<String>> rows(List<CandidateScores> scores) {
    return scores.stream()
        .filter(scored -> scored.candidate().hasIntents())
        .flatMap(
            scored -> Stream.of(row(scored, "intent", INTENT), row(scored, "stay as now", STAY)))
        .toList();
  }

  private static List<String> row(CandidateScores scored, String answer, List<Figure> figures) {
    List<String> row =
        new ArrayList<>(List.of(scored.name(), scored.candidate().horizon(), answer));
    figures.forEach(figure -> row.add(NumberText.text(figure, figure.of(scored.pooled()))));
    row.addAll(Collections.nCopies(HEADINGS.size() - row.size(), NumberText.MISSING));
    return row;
  }
}
