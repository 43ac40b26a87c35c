package io.kinestream.datasets.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Gives rows that share coarse stamps a time each. They follow each other at the measured rate,
 * which bends a little wherever that would leave the stamps behind or ahead.
 */
public final class StampSpreader {
  public static final int MAX_RUN_ROWS = 1 << 17;

  /** Stamps this much later than the rows before them need are a hole, not a slow clock. */
  private static final double HOLE_MICROS = 300_000;

  /** The time over which the rows catch up with the stamps. */
  private static final double CATCH_UP_MICROS = 2e6;

  private static final long REMEASURE_MICROS = 10_000_000;

  private final long tickMicros;
  private final RowFaults faults;
  private final Consumer<StampedRow> out;
  private final List<StampedRow> run = new ArrayList<>();
  private double periodMicros;
  private double nextMicros = Double.NaN;
  private long measuredMicros;
  private long measuredRows;

  public StampSpreader(
      StampGrid grid, long tickMicros, RowFaults faults, Consumer<StampedRow> out) {
    this.tickMicros = tickMicros;
    periodMicros = 1e6 / grid.rateHz();
    this.faults = faults;
    this.out = out;
  }

  public void add(StampedRow row) {
    if (!run.isEmpty() && row.timeMicros() != run.get(0).timeMicros()) {
      spread(row.timeMicros());
    }
    if (run.size() == MAX_RUN_ROWS) {
      throw faults.error(
          row.line(),
          "more than " + MAX_RUN_ROWS + " rows have this time, so the clock has stopped.");
    }
    run.add(row);
  }

  public void finish() {
    if (!run.isEmpty()) {
      spread(Long.MAX_VALUE);
    }
  }

  private void spread(long followingMicros) {
    long stamp = run.get(0).timeMicros();
    double room = (double) followingMicros - stamp;
    boolean unbroken = room > 0 && room <= 1.5 * tickMicros;
    double hole = Math.max(HOLE_MICROS, 2 * periodMicros);
    double start = nextMicros;
    if (Double.isNaN(start) || stamp - start > hole) {
      // Data that begins in the middle of a whole second fills the end of it.
      double spare = room - run.size() * periodMicros;
      start = stamp + (unbroken && spare > 0.5 * periodMicros ? spare : 0);
    }
    double step = periodMicros;
    double miss = start + run.size() * step - followingMicros;
    if (room > 0 && miss >= -hole && Math.abs(miss) > 1.5 * step) {
      step = Math.max(step / 4, step - miss / Math.max(run.size(), CATCH_UP_MICROS / step));
    }
    for (int i = 0; i < run.size(); i++) {
      out.accept(run.get(i).at(Math.round(start) + Math.round(i * step)));
    }
    nextMicros = room > 0 ? start + run.size() * step : Double.NaN;
    measure(unbroken, (long) room);
    run.clear();
  }

  /** Follows a device that changes its rate. */
  private void measure(boolean unbroken, long micros) {
    if (unbroken) {
      measuredMicros += micros;
      measuredRows += run.size();
    }
    if (measuredMicros >= Math.max(REMEASURE_MICROS, 4 * tickMicros)) {
      double measured = (double) measuredMicros / measuredRows;
      periodMicros = Math.abs(measured / periodMicros - 1) > 0.1 ? measured : periodMicros;
      measuredMicros = 0;
      measuredRows = 0;
    }
  }
}
