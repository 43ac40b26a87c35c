package io.kinestream.datasets.time;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Mends faults that a row's neighbours show: one wild stamp among good ones, and rows without
 * values from a logger that stalled or stopped.
 */
public final class StampRepair {
  /** At a file's ends a row has one neighbour, and a shorter leap may be a true pause. */
  private static final long WILD_AT_AN_END_MICROS = 3_600_000_000L;

  /** Empty rows for no longer than this are missing values. More of them are a hole. */
  private static final long MISSING_MICROS = 500_000;

  private final long periodMicros;
  private final long tickMicros;
  private final long farMicros;
  private final RowFaults faults;
  private final Consumer<StampedRow> out;
  private final List<StampedRow> empties = new ArrayList<>();
  private @Nullable StampedRow before;
  private @Nullable StampedRow held;

  /** A first row far from the second. Either may be the wild one, so the third decides. */
  private @Nullable StampedRow undecided;

  private long lastFullMicros = Long.MIN_VALUE;
  private boolean stalled;

  /** The tick is the step of stamps too coarse to tell rows apart, or 0. */
  public StampRepair(StampGrid grid, long tickMicros, RowFaults faults, Consumer<StampedRow> out) {
    periodMicros = Math.round(1e6 / grid.rateHz());
    this.tickMicros = tickMicros;
    farMicros = Math.max(RowSorter.nearMicros(grid), 2 * tickMicros);
    this.faults = faults;
    this.out = out;
  }

  public void add(StampedRow row) {
    if (row.values().length > 1 && row.isEmpty()) {
      empties.add(row);
      stalled |= empties.size() * periodMicros > MISSING_MICROS;
      if (stalled) {
        dropEmpties();
      }
      return;
    }
    if (!empties.isEmpty()) {
      long slots = Math.round((row.timeMicros() - (double) lastFullMicros) / periodMicros) - 1;
      if (slots == empties.size()) {
        empties.forEach(this::judge);
        empties.clear();
      }
      dropEmpties();
    }
    stalled = false;
    lastFullMicros = row.timeMicros();
    judge(row);
  }

  private void dropEmpties() {
    empties.forEach(empty -> faults.add(RowFaults.Fault.EMPTY, empty.line()));
    empties.clear();
  }

  /** Passes on the held row, now that the one after it is known. */
  private void judge(StampedRow after) {
    StampedRow row = held;
    held = after;
    if (row == null) {
      return;
    }
    if (before == null) {
      boolean wild = Math.abs(after.timeMicros() - row.timeMicros()) > WILD_AT_AN_END_MICROS;

      if (wild) {
        undecided = row;
        before = row;
        return;
      }
      pass(row);
    } else if (undecided != null) {
      StampedRow first = undecided;
      undecided = null;
      boolean firstIsWild = Math.abs(after.timeMicros() - row.timeMicros()) <= farMicros;
      pass(
          firstIsWild
              ? restamped(first, row.timeMicros() - (tickMicros > 0 ? 0 : periodMicros))
              : first);
      between(row, after);
    } else {
      between(row, after);
    }
  }

  private void between(StampedRow row, StampedRow after) {
    long from = requireNonNull(before).timeMicros();
    long room = after.timeMicros() - from;
    if (Math.abs(row.timeMicros() - from) <= farMicros
        || room < 0
        || room > farMicros
        || Math.abs(row.timeMicros() - after.timeMicros()) <= farMicros) {
      pass(row);
    } else if (tickMicros > 0) {
      pass(restamped(row, from));
    } else if (room >= 1.5 * periodMicros) {
      pass(restamped(row, from + room / 2));
    } else if (row.timeMicros() - from < RowSorter.WINDOW_MICROS) {
      // Its neighbours leave it no room, so it may belong where its stamp says.
      out.accept(row);
    } else {
      faults.add(RowFaults.Fault.STRAY, row.line());
    }
  }

  private StampedRow restamped(StampedRow row, long timeMicros) {
    faults.add(RowFaults.Fault.WILD, row.line());
    return row.at(timeMicros);
  }

  private void pass(StampedRow row) {
    before = row;
    out.accept(row);
  }

  /** Passes on the last row. */
  public void finish() {
    dropEmpties();
    if (undecided != null) {
      pass(undecided);
    }
    if (held != null) {
      boolean wild =
          before != null
              && Math.abs(held.timeMicros() - before.timeMicros()) > WILD_AT_AN_END_MICROS;
      pass(
          wild
              ? restamped(
                  held, requireNonNull(before).timeMicros() + (tickMicros > 0 ? 0 : periodMicros))
              : held);
    }
  }
}
