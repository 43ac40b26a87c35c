package io.kinestream.models.methods.common;

import io.kinestream.models.math.hmm.Moments;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Weights;
import java.util.List;

/**
 * Brings features to zero mean and unit deviation by the statistics of training. A feature that was
 * constant in training becomes zero for good, and the rest are bounded, so no score overflows.
 *
 * <p>This one works inside a front end, in doubles, and clips at 30 deviations. A network's inputs
 * go through {@code Standardizer}, in floats, clipped at 10,000. Stored models' results depend on
 * that difference, so the two cannot be one.
 */
public record Scaling(float[] means, float[] gains) {
  private static final double BOUND = 30;
  private static final double LEAST_RELATIVE_DEVIATION = 1e-5;
  private static final double LEAST_DEVIATION = 1e-12;

  /** The scaling of the windows that an unscaled front end makes. */
  public static Scaling fit(FrontEnd unscaled, List<Segment> segments) {
    Moments moments = new Moments(unscaled.width());
    for (Segment segment : segments) {
      Frames windows = unscaled.windows(segment).frames();
      moments.addAll(windows.values(), windows.count());
    }
    float[] means = new float[moments.width()];
    float[] gains = new float[means.length];
    for (int column = 0; column < means.length; column++) {
      means[column] = (float) moments.mean(column);
      double deviation = Math.sqrt(moments.variance(column));
      boolean varies =
          deviation > LEAST_RELATIVE_DEVIATION * Math.abs(means[column]) + LEAST_DEVIATION;
      gains[column] = varies ? (float) (1 / deviation) : 0;
    }
    return new Scaling(means, gains);
  }

  public static Scaling of(Weights weights, int width) {
    return new Scaling(weights.floats("means", width), weights.floats("gains", width));
  }

  public Weights.Builder store(Weights.Builder weights) {
    return weights.put("means", means).put("gains", gains);
  }

  public float apply(int column, double value) {
    return (float) Math.max(-BOUND, Math.min(BOUND, (value - means[column]) * gains[column]));
  }
}
