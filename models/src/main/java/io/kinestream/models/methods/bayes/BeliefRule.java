package io.kinestream.models.methods.bayes;

import io.kinestream.models.spi.plan.Settings;
import java.util.function.DoubleFunction;

/**
 * Updates a belief sample by sample until it passes a threshold (equations 1, 3 and 4).
 *
 * @param evidence the weight of one sample's log likelihood
 * @param patience the samples after which the likeliest class is taken, however uncertain
 */
record BeliefRule(double threshold, double evidence, int patience) {
  /** Keeps every class that the prior allows within reach of later evidence. */
  private static final double FLOOR = 1e-200;

  /** The rule's settings, which become a rule once the time between samples is known. */
  static DoubleFunction<BeliefRule> of(Settings settings, double defaultThreshold) {
    double threshold = settings.number("threshold", defaultThreshold, 0, 1);
    double evidence = settings.number("evidence", 3, 0.001, 1000);
    double seconds = settings.seconds("patience", "1s");
    return hopSeconds ->
        new BeliefRule(threshold, evidence, (int) Math.max(1, Math.round(seconds / hopSeconds)));
  }

  BeliefRule withThreshold(double other) {
    return new BeliefRule(other, evidence, patience);
  }

  /**
   * Multiplies the belief by the likelihoods that start at an offset, and returns the likeliest.
   */
  int update(double[] belief, float[] logLikelihoods, int offset) {
    double peak = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < belief.length; c++) {
      peak = belief[c] > 0 ? Math.max(peak, logLikelihoods[offset + c]) : peak;
    }
    double total = 0;
    for (int c = 0; c < belief.length; c++) {
      if (belief[c] > 0) {
        belief[c] =
            Math.max(FLOOR, belief[c] * Math.exp(evidence * (logLikelihoods[offset + c] - peak)));
        total += belief[c];
      }
    }
    int best = 0;
    for (int c = 0; c < belief.length; c++) {
      belief[c] /= total;
      best = belief[c] > belief[best] ? c : best;
    }
    return best;
  }

  boolean decides(double belief, long samples) {
    return belief > threshold || samples >= patience;
  }
}
