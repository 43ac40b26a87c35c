package io.kinestream.evaluation.bayes;

import io.kinestream.evaluation.metrics.Confusion;
import io.kinestream.models.methods.bayes.DecisionTrials;
import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.List;

/**
 * The error and the samples of single Bayesian decisions, against the belief threshold and the
 * context weight.
 *
 * @param contextWeights those that were tried: none if no label directly follows another
 * @param changes the labelled changes that the transitions were drawn from
 * @param contextAccuracy the share of those changes at which the context alone was right
 * @param confusion of the transitions, at the model's own threshold and context weight
 */
public record ThresholdSweep(
    List<Double> contextWeights,
    List<AtThreshold> rows,
    int changes,
    double contextAccuracy,
    Confusion confusion) {

  /** The decisions at one threshold, with one outcome of transitions for each context weight. */
  public record AtThreshold(
      double threshold,
      DecisionTrials.Outcome activities,
      List<DecisionTrials.Outcome> transitions) {}

  /** Makes {@code decisions} decisions for each figure. */
  public static ThresholdSweep run(
      DecisionTrials trials,
      List<Double> thresholds,
      List<Double> contextWeights,
      int decisions,
      long seed,
      Progress progress) {
    List<Double> tried = trials.changes() > 0 ? contextWeights : List.of();
    List<AtThreshold> rows = new ArrayList<>();
    for (double threshold : thresholds) {
      rows.add(
          new AtThreshold(
              threshold,
              trials.activities(threshold, decisions, seed),
              tried.stream()
                  .map(weight -> trials.transitions(threshold, weight, decisions, seed))
                  .toList()));
      progress.advance("Deciding", rows.size(), thresholds.size());
    }
    Confusion confusion = new Confusion();
    if (trials.changes() > 0) {
      trials.confuse(decisions, seed, (truth, answer) -> confusion.add(truth, answer, 1));
    }
    return new ThresholdSweep(
        tried,
        List.copyOf(rows),
        trials.changes(),
        trials.changes() > 0 ? trials.contextAccuracy() : Double.NaN,
        confusion);
  }
}
