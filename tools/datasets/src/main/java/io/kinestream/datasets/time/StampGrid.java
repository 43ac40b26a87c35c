package io.kinestream.datasets.time;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * The regular times that a run of stamps keeps to.
 *
 * @param toleranceMicros how far a stamp may be from the grid before a new packet starts
 */
public record StampGrid(double rateHz, double toleranceMicros) {
  /** Steps this short may be those within a batch, so the rate needs several batches. */
  public static final double BATCHED_MICROS = 500;

  private static final double PACKET_SECONDS = 0.5;
  private static final double JITTERY_PACKET_SECONDS = 0.2;

  /** A little over what rounding stamps to milliseconds can cause. */
  private static final double STEADY_MICROS = 1100;

  private static final double[] NEAT_STEPS_PER_HZ = {0.2, 1, 10, 100, 1000};

  public static StampGrid regular(double rateHz) {
    return new StampGrid(rateHz, Math.min(STEADY_MICROS, 0.6e6 / rateHz));
  }

  /** Fits two or more rising stamps, which may have jitter and holes. */
  public static StampGrid of(long[] times) {
    double[] steps = new double[times.length - 1];
    Arrays.setAll(steps, i -> times[i + 1] - times[i]);
    Arrays.sort(steps);
    double hole =
        1.5 * quantile(steps, 0.5) + 1.5 * (quantile(steps, 0.75) - quantile(steps, 0.25));
    boolean batched = quantile(steps, 0.5) < BATCHED_MICROS && comeInBursts(steps, 20 * hole);
    boolean bursts = batched || comeInBursts(steps, hole);
    double wait = batched ? quantile(waits(steps, 20 * hole), 0.5) : 0;
    double rateHz =
        bursts
            ? fitRate(times, 3 * Math.max(wait, quantile(steps, 0.98)))
            : fitRate(unbunched(times, quantile(steps, 0.5)), hole);
    double period = 1e6 / rateHz;
    double[] errors =
        Arrays.stream(steps)
            .filter(step -> bursts || step <= hole)
            .map(step -> Math.abs(step - period))
            .sorted()
            .toArray();
    double jitter = quantile(errors, bursts ? 0.98 : 0.9);
    double steady = regular(rateHz).toleranceMicros;
    return new StampGrid(
        rateHz,
        jitter < 0.25 * steady
            ? steady
            : Math.max(STEADY_MICROS, (onWholeMillis(steps) && jitter < 1000 ? 1 : 2) * jitter));
  }

  private static long[] unbunched(long[] stamps, double period) {
    long[] times = stamps.clone();
    for (int from = 0; from < times.length; ) {
      from =
          spreadBunch(
              times, from, times.length, from == 0 ? Long.MIN_VALUE : times[from - 1], period);
    }
    return times;
  }

  /**
   * Rows that were held up and delivered together bear almost the same stamp, of which the last is
   * the truest. This spreads such a bunch over the wait before it, if that has room.
   *
   * @param before the stamp before the one at {@code from}
   * @return the index after the bunch, which may be of one row
   */
  static int spreadBunch(long[] times, int from, int count, long before, double period) {
    int last = from;
    while (last + 1 < count && times[last + 1] - times[last] < period / 2) {
      last++;
    }
    double room = ((double) times[last] - before) / (last - from + 1);
    double step = room > 1.3 * period ? period : room;
    for (int row = from; row < last && room > 0.7 * period; row++) {
      times[row] = times[last] - Math.round((last - row) * step);
    }
    return last + 1;
  }

  private static boolean onWholeMillis(double[] steps) {
    return Arrays.stream(steps).allMatch(step -> step % 1000 == 0);
  }

  /** Radio links stamp samples on arrival: many short steps, and most of the time in long ones. */
  private static boolean comeInBursts(double[] steps, double hole) {
    double[] waits = waits(steps, hole);
    return waits.length >= 5
        && waits.length * quantile(waits, 0.5) > 1.5 * steps.length * quantile(steps, 0.5);
  }

  private static double[] waits(double[] steps, double hole) {
    return Arrays.stream(steps).filter(step -> step > hole).toArray();
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) (share * (sorted.length - 1))];
  }

  /**
   * One least-squares slope through all the runs between holes, rounded to as few digits as its
   * error allows.
   */
  private static double fitRate(long[] times, double hole) {
    double covariance = 0;
    double variance = 0;
    int longestStart = 0;
    int longest = 0;
    for (int start = 0, end = 1; start < times.length; start = end++) {
      while (end < times.length && times[end] - times[end - 1] <= hole) {
        end++;
      }
      for (int i = start; i < end; i++) {
        double centred = i - (start + end - 1) / 2.0;
        covariance += centred * (times[i] - times[start]);
        variance += centred * centred;
      }
      if (end - start > longest) {
        longestStart = start;
        longest = end - start;
      }
    }
    double period = covariance / variance;
    DoubleSummaryStatistics residuals = new DoubleSummaryStatistics();
    for (int i = 0; i < longest; i++) {
      residuals.accept(times[longestStart + i] - times[longestStart] - i * period);
    }
    double doubt = (residuals.getMax() - residuals.getMin()) / (longest * period);
    return neat(1e6 / period, Math.max(1e-4, Math.min(0.02, doubt)));
  }

  public static double neat(double rateHz, double doubt) {
    for (double steps : NEAT_STEPS_PER_HZ) {
      double candidate = Math.rint(rateHz * steps) / steps;
      if (Math.abs(candidate - rateHz) <= doubt * rateHz) {
        return candidate;
      }
    }
    return rateHz;
  }

  /** The most samples in a packet. Jittery clocks get short packets, and so more true stamps. */
  public int packetRows() {
    return (int)
        Math.max(
            1,
            Math.round(
                rateHz
                    * (toleranceMicros > STEADY_MICROS ? JITTERY_PACKET_SECONDS : PACKET_SECONDS)));
  }
}
