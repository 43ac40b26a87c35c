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

/** One pass over the rows of one stream in a table. */
final class PartRows implements AutoCloseable {
  private static final double COUNTER_RANGE = 0x1p32;

  final CsvTokenizer rows;
  final RowFaults faults;
  private final Columns columns;
  private final Part part;
  private final Reading reading;
  private final TextColumn subjects;
  private final TextColumn sessions;
  private final Dates dates;
  private final boolean wraps;
  private boolean hasDates;
  private boolean stamped;
  private long index = -1;
  private int jump;
  private double lastStamp;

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
            () ->
                columns.table.dateOrder(
                    columns.date < 0 ? columns.time : columns.date, true, reading));
    // Xsens counts microseconds in 32 bits, which start again every 72 minutes.
    wraps =
        columns.time >= 0
            && NameMatching.plain(columns.names.get(columns.time)).equals("sampletimefine");
    rows = columns.table.open(part.first);
  }

  public boolean next() {
    while (rows.line() < part.lastLine && columns.table.advance(rows)) {
      if (columns.isCutShort(rows)) {
        faults.add(RowFaults.Fault.SHORT, rows.line());
        // Without a clock, a row's place is its time.
        index += columns.time < 0 && columns.subject < 0 ? 1 : 0;
        continue;
      }
      subjects.read(rows);
      sessions.read(rows);
      if (subjects.text().equals(part.subject) && sessions.text().equals(part.session)) {
        columns.checkWidth(rows);
        index++;
        return true;
      }
      while (jump < part.jumpCount && part.jumps[2 * jump] <= rows.offset()) {
        jump++;
      }
      if (jump > 0 && jump < part.jumpCount) {
        rows.skipTo(part.jumps[2 * jump], part.jumps[2 * jump + 1]);
      }
    }
    return false;
  }

  /** The row's time as written; in microseconds if it is a date; its index if it has none. */
  public double stamp() {
    if (columns.time < 0) {
      return (double) index;
    }
    boolean formatted = reading.options.timeFormat != null;
    if (!stamped) {
      hasDates = Dates.isAllDigits(rows.roughText(columns.time));
    }
    boolean first = !stamped;
    stamped = true;
    double value =
        hasDates || formatted ? NumberStyle.TEXT : rows.number(columns.time, columns.table.numbers);
    if (Double.isNaN(value)) {
      throw rows.error("the time is missing.");
    }
    if (value == NumberStyle.TEXT) {
      String text = rows.text(columns.time);
      boolean dateLike =
          hasDates || formatted || text.matches(".*\\d:\\d.*") || Dates.looksLikeOne(text);
      if (!hasDates && (!first || !dateLike)) {
        throw rows.error(
            "the time " + NameMatching.quoted(text) + " " + columns.table.numbers.complaint(text));
      }
      hasDates = true;
      return (double)
          dates.micros(columns.date < 0 ? text : rows.text(columns.date) + " " + text, rows);
    }
    if (wraps && !first) {
      value += COUNTER_RANGE * Math.rint((lastStamp - value) / COUNTER_RANGE);
    }
    lastStamp = value;
    return value;
  }

  /** The row's numbers in the channels' columns. */
  public double[] values() {
    return columns.channels.stream()
        .mapToDouble(column -> rows.number(column, columns.table.numbers))
        .toArray();
  }

  public boolean hasDates() {
    return hasDates;
  }

  public InputException error(String problem) {
    return rows.error(problem);
  }

  @Override
  public void close() {
    rows.close();
  }
}
