package io.kinestream.evaluation.report;

import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.evaluation.run.Outcome;
import io.kinestream.evaluation.run.PairedTest;
import io.kinestream.web.markup.PageTable.Cell;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a paired test says of a recipe against the first one. */
public enum Verdict {
  BETTER("better", "best", "Significantly better than "),
  WORSE("worse", "worse", "Significantly worse than "),
  UNCLEAR("unclear", "", "Not significantly different from ");

  private static final double SIGNIFICANCE = 0.05;
  private static final int MAX_NAMED = 5;

  private final String word;
  private final String style;
  private final String phrase;

  Verdict(String word, String style, String phrase) {
    this.word = word;
    this.style = style;
    this.phrase = phrase;
  }

  static Verdict of(PairedTest test) {
    if (!(test.pHolm() < SIGNIFICANCE)) {
      return UNCLEAR;
    }
    return (test.difference() > 0) == (test.figure().better() == Figure.Better.HIGHER)
        ? BETTER
        : WORSE;
  }

  Cell cell() {
    return Cell.words(word).marked(style);
  }

  /** Says which recipe won, and how sure that is. It is empty if there was only one. */
  public static String sentences(Outcome outcome) {
    boolean intents = outcome.scores().stream().allMatch(scored -> scored.candidate().hasIntents());
    return Stream.of(Figure.LIVE_ACCURACY, Figure.INTENT_ERROR)
        .filter(figure -> outcome.scores().size() > 1 && (intents || figure != Figure.INTENT_ERROR))
        .map(figure -> sentences(outcome, figure))
        .collect(Collectors.joining(" "))
        .strip();
  }

  private static String sentences(Outcome outcome, Figure figure) {
    boolean higher = figure.better() == Figure.Better.HIGHER;
    DoubleSummaryStatistics all =
        outcome.scores().stream()
            .mapToDouble(scored -> figure.of(scored.pooled()))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (all.getCount() == 0) {
      return "";
    }
    double best = higher ? all.getMax() : all.getMin();
    List<String> winners =
        outcome.scores().stream()
            .filter(scored -> figure.of(scored.pooled()) == best)
            .map(CandidateScores::name)
            .toList();
    StringBuilder text =
        new StringBuilder(names(winners))
            .append(winners.size() == 1 ? " has the " : " share the ")
            .append(higher ? "highest " : "lowest ")
            .append(figure.title().toLowerCase(Locale.ROOT))
            .append(", ")
            .append(NumberText.text(figure, best))
            .append('.');
    List<PairedTest> tests =
        outcome.pairedTests().stream().filter(test -> test.figure() == figure).toList();
    for (Verdict verdict : values()) {
      List<String> found =
          tests.stream().filter(test -> of(test) == verdict).map(PairedTest::candidate).toList();
      if (!found.isEmpty()) {
        text.append(' ')
            .append(verdict.phrase)
            .append(tests.get(0).baseline())
            .append(": ")
            .append(names(found))
            .append('.');
      }
    }
    return text
        + (tests.isEmpty()
            ? " It takes two test subjects to tell whether a difference is significant."
            : "");
  }

  /** A swept recipe's name may hold commas. */
  private static String names(List<String> names) {
    return String.join("; ", names.subList(0, Math.min(MAX_NAMED, names.size())))
        + (names.size() > MAX_NAMED ? "; and " + (names.size() - MAX_NAMED) + " more" : "");
  }
}
