package io.kinestream.evaluation.metrics;

import io.kinestream.models.InputException;
import io.kinestream.models.recipe.LabelMap;
import io.kinestream.models.recipe.Recipe;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which samples are judged, and against what.
 *
 * @param marginMicros how near a bout's edge a decision counts as transitional
 * @param settleMicros how long after a start or a gap nothing is judged
 * @param labels the data's labels that are judged, as names or patterns; none for all
 */
public record Judging(
    long marginMicros, long settleMicros, List<String> labels, @Nullable Mistake mistake) {
  /** Refuses names that fit none of the data's labels, which would judge nothing. */
  public void requireSomeOf(List<String> present) {
    if (present.stream().noneMatch(this::judges)) {
      throw new InputException(
          "--judge names none of the data's labels, which are " + String.join(", ", present) + ".");
    }
  }

  /**
   * A recording's truth for a model of a recipe. A label that a stage answers by itself stays, even
   * if the recipe trains on it under another name.
   *
   * @param first the user's map, which comes before the recipe's
   */
  public Truth truth(Truth written, LabelMap first, Recipe recipe) {
    List<String> own = recipe.ownLabels();
    return written.mapped(
        label ->
            !judges(label)
                ? List.of()
                : first.targetsOf(label).stream()
                    .flatMap(
                        name ->
                            own.contains(name)
                                ? Stream.of(name)
                                : recipe.labels().targetsOf(name).stream())
                    .distinct()
                    .sorted()
                    .toList());
  }

  private boolean judges(String label) {
    return labels.isEmpty() || Mistake.anyOf(labels).test(label);
  }
}
