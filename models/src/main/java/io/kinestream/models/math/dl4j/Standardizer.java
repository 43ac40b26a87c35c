package io.kinestream.models.math.dl4j;

import io.kinestream.models.spi.Weights;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Gives each input of a network or a linear classifier the mean 0 and the deviation 1 that it had
 * in training. The state network fits its own means and factors, because it magnifies some features
 * and silences others by an absolute limit, and then applies them through this class too.
 */
public record Standardizer(float[] means, float[] factors) {
  /** Keeps a wild sample from overflowing a network. */
  private static final float LIMIT = 1e4f;

  public static Standardizer fit(Examples examples) {
    return fit(examples, column -> column);
  }

  /** Fits one mean and deviation to each group of columns. Groups are numbered below the width. */
  public static Standardizer fit(Examples examples, IntUnaryOperator groupOfColumn) {
    int width = examples.width();
    int[] groups = IntStream.range(0, width).map(groupOfColumn).toArray();
    double[] counts = new double[width];
    double[] centres = new double[width];
    double[] squares = new double[width];
    for (int row = 0; row < examples.count(); row++) {
      for (int column = 0; column < width; column++) {
        int group = groups[column];
        double value = examples.features()[row * width + column];
        double difference = value - centres[group];
        centres[group] += difference / ++counts[group];
        squares[group] += difference * (value - centres[group]);
      }
    }
    float[] means = new float[width];
    float[] factors = new float[width];
    for (int column = 0; column < width; column++) {
      int group = groups[column];
      double deviation = Math.sqrt(squares[group] / counts[group]);
      means[column] = (float) centres[group];
      // A feature that never varied taught nothing, so it is silenced.
      factors[column] =
          deviation > 1e-12 + 1e-6 * Math.abs(centres[group]) ? (float) (1 / deviation) : 0;
    }
    return new Standardizer(means, factors);
  }

  /** Reads what {@link #store} wrote. */
  public static Standardizer of(Weights weights, int width) {
    return new Standardizer(
        weights.floats("input.means", width), weights.floats("input.factors", width));
  }

  public void store(Weights.Builder weights) {
    weights.put("input.means", means).put("input.factors", factors);
  }

  public int width() {
    return means.length;
  }

  /** Standardises examples in place, and returns them. */
  public Examples apply(Examples examples) {
    float[] row = new float[width()];
    for (int offset = 0; offset < examples.features().length; offset += row.length) {
      apply(examples.features(), offset, row);
      System.arraycopy(row, 0, examples.features(), offset, row.length);
    }
    return examples;
  }

  /** Standardises the row that starts at an offset. */
  public void apply(float[] features, int offset, float[] row) {
    // With one index into every array, the JIT compiler vectorises the loop.
    System.arraycopy(features, offset, row, 0, row.length);
    for (int i = 0; i < row.length; i++) {
      row[i] = Math.max(-LIMIT, Math.min(LIMIT, (row[i] - means[i]) * factors[i]));
    }
  }
}
