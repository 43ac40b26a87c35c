package io.kinestream.datasets.samples;

import io.kinestream.datasets.time.StampGrid;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** The stamps of a recording's first rows that have values, as they are written. */
final class FirstStamps {
  private final PartRows rows;
  private double[] stamps = new double[64];
  private int count;
  private int repeats;
  private int copies;
  private int complements;
  private double[] previous = new double[0];

  FirstStamps(PartRows rows) {
    this.rows = rows;
  }

  /** Reads one more, and tells whether there was one. */
  boolean readNext() {
    while (rows.next()) {
      double[] values = rows.values();
      if (values.length == 1 || !Arrays.stream(values).allMatch(Double::isNaN)) {
        add(rows.stamp(), values);
        return true;
      }
    }
    return false;
  }

  private void add(double stamp, double[] values) {
    if (count == stamps.length) {
      stamps = Arrays.copyOf(stamps, 2 * count);
    }
    if (count > 0 && stamp == stamps[count - 1]) {
      repeats++;
      copies += Arrays.equals(values, previous) ? 1 : 0;
      complements +=
          IntStream.range(0, values.length).allMatch(c -> Double.isNaN(values[c] + previous[c]))
              ? 1
              : 0;
    }
    stamps[count++] = stamp;
    previous = values;
  }

  int count() {
    return count;
  }

  /** The rows with the stamp of the row before them. */
  int repeats() {
    return repeats;
  }

  double[] all() {
    return Arrays.copyOf(stamps, count);
  }

  double last() {
    return stamps[count - 1];
  }

  double first() {
    return stamps[0];
  }

  /** A stamp near the start that is not a wild one. */
  double typical() {
    return Arrays.stream(stamps, 0, Math.min(3, count)).sorted().toArray()[count < 3 ? 0 : 1];
  }

  /** Whether rows share stamps because they are written twice, or hold one sensor each. */
  boolean repeatsAreNoNewSamples() {
    return complements >= 0.9 * repeats || (copies >= 0.9 * repeats && repeats <= 0.7 * count);
  }

  /** The usual step from one stamp to the next that differs, or 0. */
  double medianStep() {
    double[] rising = Arrays.stream(stamps, 0, count).sorted().distinct().toArray();
    double[] steps =
        IntStream.range(1, rising.length)
            .mapToDouble(i -> rising[i] - rising[i - 1])
            .sorted()
            .toArray();
    return steps.length == 0 ? 0 : steps[steps.length / 2];
  }

  /**
   * The rate of rows that share stamps, or 0 if there are too few stamps. It counts the rows from
   * each stamp to the next, but for those beside a hole or at the start, which may be a part only.
   */
  double coarseRateHz(double unitMicros) {
    double longest = Math.max(2.5 * medianStep(), 0.3e6 / unitMicros);
    double span = 0;
    long counted = 0;
    int runs = 0;
    boolean whole = false;
    DoubleSummaryStatistics lengths = new DoubleSummaryStatistics();
    for (int from = 0, to = 1; to < count; to++) {
      double step = stamps[to] - stamps[from];
      if (step != 0) {
        boolean unbroken = step > 0 && step <= longest;
        if (unbroken && whole) {
          span += step;
          counted += to - from;
          runs++;
          lengths.accept(step);
        }
        whole = unbroken;
        from = to;
      }
    }
    if (runs == 0) {
      return 0;
    }
    double doubt = 1.0 / counted + (lengths.getMax() - lengths.getMin()) / span;
    return StampGrid.neat(counted * 1e6 / (span * unitMicros), Math.min(0.02, 1.01 * doubt));
  }
}
