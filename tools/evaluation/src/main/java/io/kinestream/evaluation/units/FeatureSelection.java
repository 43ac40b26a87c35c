package io.kinestream.evaluation.units;

import com.fasterxml.jackson.databind.node.TextNode;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Greedy forward selection of the front end's features, by the accuracy of live decoding.
 *
 * @param heldOut the subjects on which each accuracy was measured: every third
 * @param steps the features in the order of their choice
 */
public record FeatureSelection(List<String> heldOut, List<Step> steps) {

  /** A feature, and the accuracy once it was added. */
  public record Step(String feature, double accuracy) {}

  /**
   * Adds the best feature until none raises the accuracy.
   *
   * @param perChannel whether a feature is offered for each channel apart
   * @param most the limit on the number of features
   */
  public static FeatureSelection run(
      UnitTrials trials,
      Recipe recipe,
      List<String> offered,
      boolean perChannel,
      int most,
      Progress progress) {
    List<String> heldOut =
        IntStream.range(0, trials.subjects().size())
            .filter(i -> i % 3 == 1)
            .mapToObj(trials.subjects()::get)
            .toList();
    List<String> left =
        new ArrayList<>(perChannel ? forEachChannel(offered, trials.set().schema()) : offered);
    List<Step> steps = new ArrayList<>();
    double reached = -1;
    while (steps.size() < most && !left.isEmpty()) {
      double[] accuracies = new double[left.size()];
      int best = 0;
      for (int i = 0; i < accuracies.length; i++) {
        List<String> features =
            Stream.concat(steps.stream().map(Step::feature), Stream.of(left.get(i))).toList();
        accuracies[i] = accuracy(trials, heldOut, recipe.with(setting(features)));
        best = accuracies[i] > accuracies[best] ? i : best;
        progress.advance("Choosing feature " + (steps.size() + 1), i + 1, accuracies.length);
      }
      if (accuracies[best] <= reached) {
        break;
      }
      reached = accuracies[best];
      steps.add(new Step(left.remove(best), reached));
    }
    return new FeatureSelection(heldOut, List.copyOf(steps));
  }

  /** The chosen features, as {@code --set} takes them. */
  public String setting() {
    return setting(steps.stream().map(Step::feature).toList());
  }

  /** Some features, as {@code --set} takes them. */
  public static String setting(List<String> features) {
    return features.stream()
        .map(feature -> feature.matches("\\w+") ? feature : TextNode.valueOf(feature).toString())
        .collect(Collectors.joining(",", "front_end.features=[", "]"));
  }

  private static List<String> forEachChannel(List<String> kinds, Schema schema) {
    return kinds.stream()
        .flatMap(
            kind ->
                kind.contains(":")
                    ? Stream.of(kind)
                    : schema.channels().stream().map(channel -> kind + ":" + channel))
        .toList();
  }

  private static double accuracy(UnitTrials trials, List<String> heldOut, Recipe recipe) {
    IntSummaryStatistics right = new IntSummaryStatistics();
    trials.decode(
        trials.train(heldOut, recipe),
        heldOut::contains,
        (decision, label) -> right.accept(decision.label() == label ? 1 : 0));
    return right.getAverage();
  }
}
