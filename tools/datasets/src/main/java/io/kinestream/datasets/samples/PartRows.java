package io.kinestream.datasets.samples;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.csv.TextColumn;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.time.Dates;
import io.kinestream.datasets.time.RowFaults;
import io.kinestream.models.InputException;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of one stream in a table. */
final class PartRows implements AutoCloseable {
  private static final double COUNTER_RANGE = 0x1p32;

  /** More bad stamps than this, and one in twenty, are not slips but a form that is misread. */
  private static final int MAX_UNSTAMPED = 16;

  /** A radio link delays a sample by less. A sensor's clock that moves further has been set. */
  private static final double MAX_DELAY_MICROS = 10e6;

  final CsvTokenizer rows;
  final RowFaults faults;
  private final Columns columns;
  private final Part part;
  private final Reading reading;
  private final TextColumn subjects;
  private final TextColumn sessions;
  private final Dates dates;
  private final boolean wraps;
  private final boolean dated;
  private long index = -1;
  private long seen;
  private long unstamped;
  private @Nullable InputException firstUnstamped;
  private int jump;
  private double stamp = Double.NaN;

  /** What is added to a sensor's own clock to give the date. */
  private double toWallMicros = Double.NaN;

  PartRows(Columns columns, Part part, Reading reading) {
    this.columns = columns;
    this.part = part;
    this.reading = reading;
    subjects = new TextColumn(columns.subject);
    sessions = new TextColumn(columns.session);
    faults = new RowFaults(columns.table.source);
    dates =
        new Dates(
            reading,
            columns.table.localClock(reading),
            () ->
                columns.table.dateOrder(
                    columns.date < 0 ? columns.time : columns.date, true, reading));
    // Xsens counts microseconds in 32 bits, which start again every 72 minutes.
    wraps =
        columns.time >= 0
            && NameMatching.plain(columns.names.get(columns.time)).equals("sampletimefine");
    dated = columns.hasDates || reading.options.timeFormat != null;
    rows = columns.table.open(part.first).upToCut();
  }

  public boolean next() {
    while (rows.line() < part.lastLine && columns.table.advance(rows)) {
      if (columns.isCutShort(rows)) {
        seen++;
        faults.add(
            rows.isUnfinished() ? RowFaults.Fault.LAST_SHORT : RowFaults.Fault.SHORT, rows.line());
        // Without a clock, a row's place is its time.
        index += columns.time < 0 && columns.subject < 0 ? 1 : 0;
        continue;
      }
      subjects.read(rows);
      sessions.read(rows);
      if (subjects.text().equals(part.subject) && sessions.text().equals(part.session)) {
        columns.checkWidth(rows);
        seen++;
        if (readStamp()) {
          return true;
        }
        continue;
      }
      while (jump < part.jumpCount && part.jumps[2 * jump] <= rows.offset()) {
        jump++;
      }
      if (jump > 0 && jump < part.jumpCount) {
        rows.skipTo(part.jumps[2 * jump], part.jumps[2 * jump + 1]);
      }
    }
    if (firstUnstamped != null && 2 * unstamped >= index + 1) {
      throw firstUnstamped;
    }
    return false;
  }

  /** Reads the row's time, and tells whether it has one. */
  private boolean readStamp() {
    try {
      stamp = columns.time < 0 ? (double) (index + 1) : dated ? date() : number();
      index++;
      return true;
    } catch (InputException e) {
      firstUnstamped = firstUnstamped == null ? e : firstUnstamped;
      if (++unstamped > MAX_UNSTAMPED + index / 20) {
        throw firstUnstamped;
      }
      faults.add(RowFaults.Fault.UNSTAMPED, rows.line());
      return false;
    }
  }

  private double date() {
    if (rows.isEmpty(columns.time)) {
      throw rows.error("the time is missing.");
    }
    String text = rows.text(columns.time);
    return (double)
        dates.micros(columns.date < 0 ? text : rows.text(columns.date) + " " + text, rows);
  }

  private double number() {
    double value = rows.number(columns.time, columns.table.numbers);
    if (Double.isNaN(value)) {
      throw rows.error("the time is missing.");
    }
    if (value == NumberStyle.TEXT) {
      String text = rows.text(columns.time);
      throw rows.error(
          "the time " + NameMatching.quoted(text) + " " + columns.table.numbers.complaint(text));
    }
    if (columns.wall != null) {
      return byWall(value * columns.wall.sensorUnit().micros, columns.wall.column());
    }
    return wraps && index >= 0
        ? value + COUNTER_RANGE * Math.rint((stamp - value) / COUNTER_RANGE)
        : value;
  }

  /** The sensor's steps from the wall clock's first date, and from its date after each leap. */
  private double byWall(double sensorMicros, int wall) {
    if (index < 0 || Math.abs(sensorMicros + toWallMicros - stamp) > 1e6) {
      double fresh = (double) dates.micros(rows.text(wall), rows) - sensorMicros;
      toWallMicros = Math.abs(fresh - toWallMicros) < MAX_DELAY_MICROS ? toWallMicros : fresh;
    }
    return sensorMicros + toWallMicros;
  }

  /** The row's time as written; in microseconds if it is a date; its index if it has none. */
  public double stamp() {
    return stamp;
  }

  /** Tells what was mended or left out, once the rows have ended. */
  void report(String subject) {
    if (rows.endedAtCut()) {
      faults.add(RowFaults.Fault.CUT, rows.line());
    }
    faults.report(reading, subject, seen);
  }

  /** The row's numbers in the channels' columns. */
  public double[] values() {
    return columns.channels.stream()
        .mapToDouble(column -> rows.number(column, columns.table.numbers))
        .toArray();
  }

  public boolean hasDates() {
    return dated || columns.wall != null;
  }

  public InputException error(String problem) {
    return rows.error(problem);
  }

  @Override
  public void close() {
    rows.close();
  }
}
