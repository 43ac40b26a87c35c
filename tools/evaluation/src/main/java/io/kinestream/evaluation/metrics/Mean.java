package io.kinestream.evaluation.metrics;

/** A running mean, which is NaN while it is empty. */
final class Mean {
  private long count;
  private double sum;

  void add(double value) {
    count++;
    sum += value;
  }

  /** Adds a case to a share. */
  void add(boolean holds) {
    add(holds ? 1 : 0);
  }

  void addAll(Mean other) {
    count += other.count;
    sum += other.sum;
  }

  long count() {
    return count;
  }

  double value() {
    return sum / count;
  }
}
