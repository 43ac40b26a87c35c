package io.kinestream.datasets.time;

import io.kinestream.datasets.NameMatching;
import io.kinestream.datasets.Reading;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.PartRows;
import io.kinestream.models.signal.Schema;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a recording's rows get their times. It is judged from the first rows alone, so that cutting a
 * recording short changes nothing before the cut.
 *
 * @param unit the unit of the time column's numbers
 * @param tickMicros the step of stamps too coarse to tell rows apart; 0 for ordinary stamps
 */
public record Clock(
    StampGrid grid, ClockUnit unit, double scale, long startMicros, long tickMicros) {
  private static final int MIN_ROWS = 64;
  private static final int MAX_ROWS = 4096;
  private static final double SPAN_MICROS = 2e6;
  private static final double MAX_MICROS = 2.5e17;

  /** The clock of rows that have no stamps. */
  public static Clock counting(double rateHz, long startMicros) {
    return new Clock(StampGrid.regular(rateHz), ClockUnit.SECONDS, 1e6 / rateHz, startMicros, 0);
  }

  /** Works out a time column's unit and rate from its first rows. */
  public static Clock of(PartRows rows, Columns columns, Reading reading) {
    double[] stamps = new double[MAX_ROWS];
    int count = 0;
    while (count < MIN_ROWS && rows.next()) {
      stamps[count++] = rows.stamp();
    }
    double givenHz = reading.options.rateHz;
    double step = medianStep(Arrays.copyOf(stamps, count));
    ClockUnit unit =
        rows.hasDates()
            ? ClockUnit.MICROSECONDS
            : unit(
                stamps[0],
                step,
                Arrays.stream(stamps, 0, count).distinct().count() == count,
                columns,
                reading);
    if (unit == null) {
      reading.assume("The time column counts samples.");
      return counting(givenHz, 0);
    }
    while (count < MAX_ROWS
        && (stamps[count - 1] - stamps[0]) * unit.micros < SPAN_MICROS
        && rows.next()) {
      stamps[count++] = rows.stamp();
    }
    long[] times =
        Arrays.stream(stamps, 0, count)
            .mapToLong(stamp -> Math.round(stamp * unit.micros))
            .sorted()
            .distinct()
            .toArray();
    if (times.length < 2 || count - times.length > Math.max(2, 0.2 * count)) {
      if (givenHz == 0) {
        throw rows.error(
            "the first "
                + count
                + " rows have only "
                + times.length
                + " different times, so the rate cannot be told. If the stamps are coarse, give the rate with --rate; if the rows are of several subjects, name their column with --subject-column.");
      }
      long tick =
          times.length < 2
              ? 60_000_000
              : (long) medianStep(Arrays.stream(times).asDoubleStream().toArray());
      reading.assume("The stamps are coarser than the rows, which are spread evenly at --rate.");
      return new Clock(StampGrid.regular(givenHz), unit, unit.micros, 0, tick);
    }
    StampGrid grid = StampGrid.of(times);
    String found =
        "read as "
            + (rows.hasDates() ? "dates" : unit)
            + ", the times give a rate of "
            + String.format(Locale.ROOT, "%.4g", grid.rateHz())
            + " Hz";
    if (givenHz > 0 && Math.abs(grid.rateHz() / givenHz - 1) > 0.1) {
      throw rows.error(
          found
              + ", not the "
              + NameMatching.number(givenHz)
              + " Hz of --rate. Leave --rate out, or ignore the times with --time-column none.");
    }
    if (grid.rateHz() < 0.9 || grid.rateHz() > Schema.MAX_RATE_HZ) {
      throw rows.error(
          found + ", and the limits are 1 and 10000 Hz. If the unit is wrong, give --time-unit.");
    }
    return new Clock(grid, unit, unit.micros, 0, 0);
  }

  private static double medianStep(double[] stamps) {
    double[] rising = Arrays.stream(stamps).sorted().distinct().toArray();
    double[] steps =
        IntStream.range(1, rising.length)
            .mapToDouble(i -> rising[i] - rising[i - 1])
            .sorted()
            .toArray();
    return steps.length == 0 ? 0 : steps[steps.length / 2];
  }

  /** The unit of numeric stamps, or null if they count samples. */
  private static @Nullable ClockUnit unit(
      double first, double step, boolean distinct, Columns columns, Reading reading) {
    ClockUnit stated =
        reading.options.timeUnit != null
            ? reading.options.timeUnit
            : ClockUnit.statedBy(columns.table, columns.time);
    if (stated != null) {
      return stated;
    }
    double givenHz = reading.options.rateHz;
    ClockUnit unit = ClockUnit.ofEpoch(first);
    if (unit == null || step * unit.micros > 1e6) {
      if (step == 1 && distinct && givenHz == 0) {
        throw columns.table.headerError(
            "the column "
                + NameMatching.quoted(columns.table.titles.get(columns.time))
                + " rises by 1 a row, which may be samples, milliseconds or seconds. Give --rate or --time-unit.");
      }
      if (step == 1 && distinct) {
        return null;
      }
      // Units are a thousand apart, so only one gives a rate from 2 to 2000 Hz.
      unit =
          step <= 1
              ? ClockUnit.SECONDS
              : ClockUnit.USUAL.stream()
                  .filter(usual -> step * usual.micros < 5e5)
                  .findFirst()
                  .orElse(ClockUnit.SECONDS);
    }
    if (unit != ClockUnit.SECONDS) {
      reading.assume("By its values, the time column is in " + unit + " (--time-unit).");
    }
    return unit;
  }

  /** The time of a row, given that of the row before it, if any. */
  public long micros(PartRows rows, long previous) {
    double exact = rows.stamp() * scale;
    if (Math.abs(exact) > MAX_MICROS) {
      throw rows.error("the time is out of range, read as " + unit + ".");
    }
    long stamp = startMicros + Math.round(exact);
    if (tickMicros == 0 || previous == Long.MIN_VALUE) {
      return stamp;
    }
    long spread = previous + Math.round(1e6 / grid.rateHz());
    if (spread - stamp > 2 * tickMicros + 1_000_000) {
      throw rows.error(
          "there are more rows than --rate "
              + NameMatching.number(grid.rateHz())
              + " allows by this time.");
    }
    return stamp - spread > tickMicros ? stamp : spread;
  }
}
