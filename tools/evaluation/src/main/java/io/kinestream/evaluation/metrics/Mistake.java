package io.kinestream.evaluation.metrics;

import io.kinestream.models.InputException;
import io.kinestream.models.recipe.LabelMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** A kind of wrong answer whose share the user asks for. In each name {@code *} is any text. */
public record Mistake(List<String> labels, List<String> answers) {
  /** Reads {@code LABELS=ANSWERS}, each a list with commas. */
  public static Mistake parse(String text) {
    List<List<String>> sides =
        Arrays.stream(text.split("=", -1))
            .map(side -> List.of(side.strip().split(" *, *", -1)))
            .toList();
    if (sides.size() != 2 || sides.stream().anyMatch(side -> side.contains(""))) {
      throw new InputException(
          "--mistaken is written as in 'eating*,clapping=walking,running', not " + text + ".");
    }
    return new Mistake(sides.get(0), sides.get(1));
  }

  /** The share of these labels' samples that got one of these answers, or NaN if there are none. */
  public double share(Scorecard scorecard) {
    return scorecard.byWrittenLabel.share(anyOf(labels), anyOf(answers));
  }

  static Predicate<String> anyOf(List<String> patterns) {
    return name -> patterns.stream().anyMatch(pattern -> LabelMap.fits(pattern, name));
  }
}
