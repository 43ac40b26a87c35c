package io.kinestream.datasets.samples;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import io.kinestream.datasets.time.StampGrid;
import io.kinestream.datasets.time.StampSpreader;
import io.kinestream.models.signal.Schema;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a recording's rows get their times. It is judged from the first rows alone, so that cutting a
 * recording short changes nothing before the cut.
 *
 * @param unit the unit of the time column's numbers
 * @param tickMicros the step of stamps too coarse to tell rows apart; 0 for ordinary stamps
 * @param measured whether the rate of such stamps was measured, so that a {@link StampSpreader}
 *     must follow them
 */
public record Clock(
    StampGrid grid,
    ClockUnit unit,
    double scale,
    long startMicros,
    long tickMicros,
    boolean measured) {
  /** Coarse stamps show their rate over this long, or over this many of them. */
  private static final double COARSE_SPAN_MICROS = 20e6;

  private static final int COARSE_STAMPS = 6;

  /** The start of 2100 in a spreadsheet's count of days. */
  private static final int SHEET_2100 = 73_051;

  /** MATLAB counts its days from the year 0, which is so many before a spreadsheet's first. */
  private static final int MATLAB_DAYS = 693_960;

  private static final int MIN_ROWS = 64;
  private static final int MAX_ROWS = 4096;
  private static final double SPAN_MICROS = 2e6;

  private static final double MAX_MICROS = 2.5e17;

  /** The clock of rows that have no stamps. */
  static Clock counting(double rateHz, long startMicros) {
    return new Clock(
        StampGrid.regular(rateHz), ClockUnit.SECONDS, 1e6 / rateHz, startMicros, 0, false);
  }

  /** Works out a time column's unit and rate from its first rows. */
  static Clock of(PartRows rows, Columns columns, Reading reading) {
    FirstStamps stamps = new FirstStamps(rows);
    boolean more = true;
    while (more
        && (stamps.count() < MIN_ROWS
            || (stamps.count() - stamps.repeats() < 3 && stamps.count() < MAX_ROWS))) {
      more = stamps.readNext();
    }
    if (stamps.count() == 0) {
      throw columns.table.headerError("no row has values in its channels.");
    }
    double givenHz = reading.options.rateHz;
    ClockUnit unit =
        rows.hasDates()
            ? ClockUnit.MICROSECONDS
            : unit(stamps.typical(), stamps.medianStep(), stamps.repeats() == 0, columns, reading);
    if (unit == null) {
      reading.assume("The time column counts samples.");
      return counting(givenHz, 0);
    }
    boolean batched =
        stamps.repeats() == 0 && stamps.medianStep() * unit.micros < StampGrid.BATCHED_MICROS;
    while (more
        && stamps.count() < MAX_ROWS
        && (batched || (stamps.last() - stamps.first()) * unit.micros < SPAN_MICROS)) {
      more = stamps.readNext();
    }
    long start =
        unit == ClockUnit.DAYS && isSheetDate(stamps.typical()) && reading.options.timeUnit == null
            ? sheetOrigin(stamps.typical(), columns.table, reading)
            : 0;
    long[] times =
        Arrays.stream(stamps.all())
            .mapToLong(stamp -> Math.round(stamp * unit.micros))
            .sorted()
            .distinct()
            .toArray();
    long tick = times.length < 2 ? 60_000_000 : Math.round(stamps.medianStep() * unit.micros);
    boolean coarse = times.length < 2 || stamps.repeats() > Math.max(2, 0.2 * stamps.count());
    if (coarse && givenHz > 0) {
      reading.assume("The stamps are coarser than the rows, which are spread evenly at --rate.");
      return new Clock(StampGrid.regular(givenHz), unit, unit.micros, start, tick, false);
    }
    // Stamps written to 1, 10 or 100 ms repeat now and then if the samples come a little faster.
    boolean rounded =
        givenHz == 0
            && stamps.repeats() > Math.max(4, 0.05 * stamps.count())
            && List.of(1000L, 10_000L, 100_000L).contains(tick);
    if (times.length < 2 || ((coarse || rounded) && !stamps.repeatsAreNoNewSamples())) {
      return measure(stamps, unit, start, rows, columns, reading);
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
    return new Clock(grid, unit, unit.micros, start, 0, false);
  }

  /** Reads on until stamps that rows share show the rate. */
  private static Clock measure(
      FirstStamps stamps,
      ClockUnit unit,
      long start,
      PartRows rows,
      Columns columns,
      Reading reading) {
    boolean more = true;
    while (more
        && stamps.count() < StampSpreader.MAX_RUN_ROWS
        && (stamps.count() - stamps.repeats() < COARSE_STAMPS
            || (stamps.last() - stamps.typical()) * unit.micros < COARSE_SPAN_MICROS)) {
      more = stamps.readNext();
    }
    double rateHz = stamps.coarseRateHz(unit.micros);
    if (columns.alternates || rateHz < 1 || rateHz > Schema.MAX_RATE_HZ) {
      throw rows.error(
          "the first "
              + stamps.count()
              + " rows have only "
              + (stamps.count() - stamps.repeats())
              + " different times, so the rate cannot be told. If the stamps are coarse, give the rate with --rate; if the rows are of several subjects, name their column with --subject-column.");
    }
    reading.warn(
        columns.table.source
            + ": rows share their stamps, so they were spread evenly at "
            + NameMatching.number(rateHz)
            + " Hz, the rate that the stamps show. If they are of several subjects, give --subject-column.");
    return new Clock(
        StampGrid.regular(rateHz),
        unit,
        unit.micros,
        start,
        Math.round(stamps.medianStep() * unit.micros),
        true);
  }

  private static boolean isSheetDate(double stamp) {
    double days = stamp > MATLAB_DAYS ? stamp - MATLAB_DAYS : stamp;
    return days > ClockUnit.SHEET_1970 && days < SHEET_2100;
  }

  /** The time of such dates' day 0, with the offset that the zone has at a stamp. */
  private static long sheetOrigin(double stamp, Table table, Reading reading) {
    boolean matlab = stamp > MATLAB_DAYS;
    reading.warn(
        "By its values, the time column holds "
            + (matlab
                ? "MATLAB's dates, in days since the year 0."
                : "a spreadsheet's dates, in days since 1900."));
    long days = ClockUnit.SHEET_1970 + (matlab ? MATLAB_DAYS : 0L);
    LocalDateTime local =
        LocalDateTime.ofEpochSecond((long) ((stamp - days) * 86_400), 0, ZoneOffset.UTC);
    return (-86_400 * days - table.localClock(reading).offsetAt(local).getTotalSeconds())
        * 1_000_000;
  }

  /** The unit of numeric stamps, or null if they count samples. */
  private static @Nullable ClockUnit unit(
      double first, double step, boolean distinct, Columns columns, Reading reading) {
    ClockUnit stated =
        reading.options.timeUnit != null
            ? reading.options.timeUnit
            : columns.table.clockUnitOf(columns.time);
    if (stated != null) {
      return stated;
    }
    // As seconds, steps this small would be more than the highest rate.
    if (isSheetDate(first) && step > 0 && step < 0.5 / Schema.MAX_RATE_HZ) {
      return ClockUnit.DAYS;
    }
    double givenHz = reading.options.rateHz;
    ClockUnit unit = ClockUnit.ofEpoch(first);
    if (unit == null || step * unit.micros > (distinct ? 1e6 : 60e6)) {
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
  long micros(PartRows rows, long previous) {
    double exact = rows.stamp() * scale;
    if (Math.abs(exact) > MAX_MICROS) {
      throw rows.error("the time is out of range, read as " + unit + ".");
    }
    long stamp = startMicros + Math.round(exact);
    if (tickMicros == 0 || measured || previous == Long.MIN_VALUE) {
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
