package io.kinestream.evaluation.anova;

import java.util.Arrays;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.util.FastMath;

/** The distribution of the range of some normal means, over an estimate of their deviation. */
final class StudentizedRange {
  private static final double STEP = 0.01;

  /** The grid reaches this many steps to either side of zero, past which the density is nil. */
  private static final int REACH = 900;

  private final ChiSquaredDistribution variance;
  private final int degrees;

  /** The density of the range itself, at each multiple of the step. */
  private final double[] density = new double[2 * REACH + 1];

  StudentizedRange(int means, int degrees) {
    this.degrees = degrees;
    variance = new ChiSquaredDistribution(degrees);
    NormalDistribution normal = new NormalDistribution();
    double[] at = new double[density.length];
    double[] below = new double[density.length];
    Arrays.setAll(at, i -> normal.density((i - REACH) * STEP));
    Arrays.setAll(below, i -> normal.cumulativeProbability((i - REACH) * STEP));
    for (int range = 0; range < density.length; range++) {
      for (int low = 0; low + range < density.length; low++) {
        int high = low + range;
        density[range] += at[low] * at[high] * FastMath.pow(below[high] - below[low], means - 2);
      }
      density[range] *= means * (means - 1) * STEP;
    }
  }

  /** The chance of a value above q, which is that of an estimate below the range over q. */
  double above(double q) {
    if (q == 0) {
      return 1;
    }
    double sum = 0;
    for (int range = 1; range < density.length; range++) {
      double estimate = range * STEP / q;
      // Simpson's weights; both ends of the integrand are zero.
      sum +=
          (range % 2 == 0 ? 2 : 4)
              * density[range]
              * variance.cumulativeProbability(degrees * estimate * estimate);
    }
    return Math.min(1, sum * STEP / 3);
  }
}
