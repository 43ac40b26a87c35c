package io.kinestream.models.math.hmm;

/** The weighted mean and variance of each column of some rows. */
public final class Moments {
  private final double[] sums;
  private final double[] squares;
  private double weight;

  public Moments(int width) {
    sums = new double[width];
    squares = new double[width];
  }

  public void add(float[] values, int offset, double rowWeight) {
    weight += rowWeight;
    for (int column = 0; column < sums.length; column++) {
      double value = values[offset + column];
      sums[column] += rowWeight * value;
      squares[column] += rowWeight * value * value;
    }
  }

  public void addAll(float[] values, int rows) {
    for (int row = 0; row < rows; row++) {
      add(values, row * sums.length, 1);
    }
  }

  public int width() {
    return sums.length;
  }

  public double weight() {
    return weight;
  }

  public double mean(int column) {
    return weight > 0 ? sums[column] / weight : 0;
  }

  public double variance(int column) {
    double mean = mean(column);
    return weight > 0 ? Math.max(0, squares[column] / weight - mean * mean) : 0;
  }
}
