package io.kinestream.datasets;

import io.kinestream.models.InputException;

/** One pass over the rows of one stream in a table. */
final class PartRows implements AutoCloseable {
  private static final double COUNTER_RANGE = 0x1p32;

  final Rows rows;
  private final Columns columns;
  private final Part part;
  private final Reading reading;
  private final TextColumn subjects;
  private final TextColumn sessions;
  private final Dates dates;
  private final boolean wraps;
  private boolean hasDates;
  private long index = -1;
  private int jump;
  private double lastStamp;

  PartRows(Columns columns, Part part, Reading reading) {
    this.columns = columns;
    this.part = part;
    this.reading = reading;
    subjects = new TextColumn(columns.subject);
    sessions = new TextColumn(columns.session);
    dates = new Dates(reading);
    // Xsens counts microseconds in 32 bits, which start again every 72 minutes.
    wraps =
        columns.time >= 0 && Names.plain(columns.names.get(columns.time)).equals("sampletimefine");
    rows = columns.table.open(part.first);
  }

  boolean next() {
    while (rows.line() < part.lastLine && columns.table.advance(rows)) {
      if (columns.isCutShort(rows)) {
        reading.warn(
            rows.place() + ": the file ends in the middle of this row, which was left out.");
        return false;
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
  double stamp() {
    if (columns.time < 0) {
      return (double) index;
    }
    boolean formatted = reading.options.timeFormat != null;
    double value =
        hasDates || formatted ? Numbers.TEXT : rows.number(columns.time, columns.table.numbers);
    if (Double.isNaN(value)) {
      throw rows.error("the time is missing.");
    }
    if (value == Numbers.TEXT) {
      String text = rows.text(columns.time);
      boolean dateLike = formatted || text.matches(".*\\d:\\d.*") || Dates.looksLikeOne(text);
      if (!hasDates && (index > 0 || !dateLike)) {
        throw rows.error(
            "the time " + Names.quoted(text) + " " + columns.table.numbers.complaint(text));
      }
      hasDates = true;
      return (double)
          dates.micros(columns.date < 0 ? text : rows.text(columns.date) + " " + text, rows);
    }
    if (wraps && index > 0) {
      value += COUNTER_RANGE * Math.rint((lastStamp - value) / COUNTER_RANGE);
    }
    lastStamp = value;
    return value;
  }

  boolean hasDates() {
    return hasDates;
  }

  InputException error(String problem) {
    return rows.error(problem);
  }

  @Override
  public void close() {
    rows.close();
  }
}
