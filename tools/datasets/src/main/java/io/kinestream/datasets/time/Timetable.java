package io.kinestream.datasets.time;

/** Gives recordings without a clock their start times: whole hours apart, and never overlapping. */
public final class Timetable {
  /** Where public data sets start, so that their results carry dates of this century. */
  public static final long EPOCH_MICROS = 1_700_000_000_000_000L;

  private static final long HOUR_MICROS = 3_600_000_000L;

  private long nextMicros;

  public Timetable(long startMicros) {
    nextMicros = startMicros;
  }

  public long book(long rows, double rateHz) {
    long start = nextMicros;
    nextMicros += (1 + (long) (rows * 1e6 / rateHz) / HOUR_MICROS) * HOUR_MICROS;
    return start;
  }
}
