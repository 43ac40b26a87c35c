package io.kinestream.models.methods.bayes;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** The prior that the current activity puts on what may happen next (equations 6 and 7). */
final class ContextPrior {
  private ContextPrior() {}

  /**
   * Mixes the uniform prior with the context, whose mass is spread over the valid classes, and
   * normalises. With no valid class, or no confidence, the prior is uniform.
   *
   * @param confidence the belief in the current activity
   */
  static void fill(double[] prior, IntPredicate valid, double weight, double confidence) {
    int count = 0;
    for (int c = 0; c < prior.length; c++) {
      count += valid.test(c) ? 1 : 0;
    }
    double context = count > 0 ? weight * confidence : 0;
    if (context == 0) {
      Arrays.fill(prior, 1.0 / prior.length);
      return;
    }
    for (int c = 0; c < prior.length; c++) {
      prior[c] =
          ((1 - weight) / prior.length + (valid.test(c) ? context / count : 0))
              / (1 - weight + context);
    }
  }
}
