package io.kinestream.datasets.time;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.models.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds a minute of rows back to put them in order of time. Blocks that come late fill their holes,
 * and rows that were written twice are left out. Different rows for the same time are an error,
 * since nothing tells which to believe.
 */
public final class RowSorter {
  static final long WINDOW_MICROS = 60_000_000;
  private static final int MAX_HELD_VALUES = 1 << 22;

  /** More rows than this that fit nowhere are another trial or subject, not a slip. */
  private static final int MAX_STRAYS = 16;

  private final double periodMicros;
  private final long nearMicros;
  private final int capacity;
  private final RowFaults faults;

  /** The rows that came in order, from {@link #head} on. */
  private final List<StampedRow> rising = new ArrayList<>();

  private final NavigableMap<Long, StampedRow> late = new TreeMap<>();
  private int head;
  private long newestMicros = Long.MIN_VALUE;
  private long givenMicros = Long.MIN_VALUE;
  private long placedMicros = Long.MIN_VALUE;
  private int strays;
  private @Nullable InputException firstStray;

  public RowSorter(StampGrid grid, int width, RowFaults faults) {
    periodMicros = 1e6 / grid.rateHz();
    nearMicros = nearMicros(grid);
    capacity = (int) Math.min(WINDOW_MICROS / periodMicros, MAX_HELD_VALUES / (width + 16.0));
    this.faults = faults;
  }

  /** A row no further behind than this was merely overtaken. */
  public static long nearMicros(StampGrid grid) {
    return Math.max(1_000_000, Math.round(32e6 / grid.rateHz()));
  }

  public boolean isFull() {
    return rising.size() - head + late.size() > capacity;
  }

  public void add(StampedRow row) {
    long time = row.timeMicros();
    if (time > newestMicros) {
      newestMicros = time;
      rising.add(row);
      strays = 0;
      return;
    }
    if (time <= givenMicros) {
      stray(row);
      return;
    }
    int after = firstAfter(time);
    StampedRow below = later(after > head ? rising.get(after - 1) : null, late.floorEntry(time));
    boolean near = newestMicros - time <= nearMicros;
    if (below != null && below.timeMicros() == time) {
      if (!near && !Arrays.equals(below.values(), row.values()) && clash(below, row)) {
        stray(row);
      } else {
        merge(below, row);
      }
      return;
    }
    long from = below == null ? givenMicros : below.timeMicros();
    long to =
        Math.min(
            rising.get(after).timeMicros(),
            Objects.requireNonNullElse(late.higherKey(time), Long.MAX_VALUE));
    if (near || from == placedMicros || (double) to - from >= 1.5 * periodMicros) {
      late.put(time, row);
      placedMicros = time;
      faults.add(RowFaults.Fault.MOVED, row.line());
    } else {
      stray(row);
    }
  }

  private static @Nullable StampedRow later(
      @Nullable StampedRow row, Map.@Nullable Entry<Long, StampedRow> other) {
    return other != null && (row == null || other.getKey() > row.timeMicros())
        ? other.getValue()
        : row;
  }

  private int firstAfter(long time) {
    int low = head;
    int high = rising.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (rising.get(middle).timeMicros() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static boolean clash(StampedRow held, StampedRow row) {
    for (int c = 0; c < row.values().length; c++) {
      if (!Float.isNaN(held.values()[c]) && !Float.isNaN(row.values()[c])) {
        return true;
      }
    }
    return false;
  }

  /** Some loggers write each sensor's values on a row of its own, under one stamp. */
  private void merge(StampedRow held, StampedRow row) {
    if (clash(held, row)) {
      faults.add(
          Arrays.equals(held.values(), row.values())
              ? RowFaults.Fault.COPY
              : RowFaults.Fault.REPEATED,
          row.line());
    }
    for (int c = 0; c < row.values().length; c++) {
      held.values()[c] = Float.isNaN(held.values()[c]) ? row.values()[c] : held.values()[c];
    }
  }

  private void stray(StampedRow row) {
    if (strays++ == 0) {
      firstStray = faults.error(row.line(), goesBack(newestMicros - row.timeMicros()));
    }
    if (strays > MAX_STRAYS) {
      throw requireNonNull(firstStray);
    }
    faults.add(RowFaults.Fault.STRAY, row.line());
  }

  /** The message for a step back that cannot be mended. */
  public static String goesBack(long micros) {
    return "the time goes back by "
        + NameMatching.number(micros / 1e6)
        + " s. "
        + (Math.abs(micros - 3_600_000_000L) < 2_000_000
            ? "If summer time ended there, name the zone with --data-zone."
            : "Sort the rows by time; if the file holds several subjects or trials, name their column with --subject-column or --session-column.");
  }

  /** The earliest row, or null if none is held. */
  public @Nullable StampedRow take() {
    if (head == rising.size()) {
      return null;
    }
    StampedRow row =
        !late.isEmpty() && late.firstKey() < rising.get(head).timeMicros()
            ? late.pollFirstEntry().getValue()
            : rising.get(head++);
    if (head > capacity) {
      rising.subList(0, head).clear();
      head = 0;
    }
    givenMicros = row.timeMicros();
    return row;
  }
}
