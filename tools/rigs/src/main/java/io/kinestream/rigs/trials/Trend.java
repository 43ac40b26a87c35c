package io.kinestream.rigs.trials;

import java.util.Arrays;

/** A measure's median over the second quarter of a run, once it is warm, and over the last. */
public record Trend(long early, long late) {
  static final double MOST_GROWTH = 0.10;

  /** Takes at least four readings. */
  public static Trend of(long... readings) {
    int count = readings.length;
    return new Trend(
        median(readings, count / 4, count / 2), median(readings, count * 3 / 4, count));
  }

  public double growth() {
    return (double) late / early - 1;
  }

  public boolean isLevel() {
    return growth() <= MOST_GROWTH;
  }

  private static long median(long[] readings, int from, int to) {
    long[] sorted = Arrays.stream(readings, from, to).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
