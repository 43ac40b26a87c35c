package io.kinestream.datasets.samples;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.TextColumn;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The rows of a table that belong to one stream. */
final class Part {
  private static final int MAX_PARTS = 100_000;

  /**
   * With at most this many streams in a table, each is read by skipping the others' rows, with no
   * index.
   */
  private static final int FEW_PARTS = 8;

  /** Places to jump to, which are remembered only up to a number that keeps memory flat. */
  private static final int MAX_JUMPS_IN_TABLE = 1 << 20;

  /** The cells that mark the rows; empty if the table has no such column. */
  final String subject;

  final String session;
  final CsvTokenizer.Position first;
  long rows;
  long lastLine = Long.MAX_VALUE;

  /** The offset and line of rows that follow another stream's; none is missing between the ends. */
  long[] jumps = new long[0];

  int jumpCount;

  private Part(String subject, String session, CsvTokenizer.Position first) {
    this.subject = subject;
    this.session = session;
    this.first = first;
  }

  /** All of a table, whose rows are not counted. */
  static Part whole(Table table) {
    return new Part("", "", table.sample.get(0).position());
  }

  /** Reads a table once to find its streams, in the order of their first rows. */
  static List<Part> scan(Columns columns) {
    Map<List<String>, Part> parts = new LinkedHashMap<>();
    TextColumn subjects = new TextColumn(columns.subject);
    TextColumn sessions = new TextColumn(columns.session);
    Part part = null;
    int jumps = 0;
    try (CsvTokenizer rows = columns.table.open().upToCut()) {
      while (columns.table.advance(rows)) {
        if (columns.isCutShort(rows)) {
          if (part != null) {
            part.lastLine = rows.line();
          }
          continue;
        }
        boolean newSubject = subjects.read(rows);
        if (sessions.read(rows) || newSubject || part == null) {
          if (columns.subject >= 0 && subjects.text().isEmpty()) {
            throw rows.error("the subject is empty.");
          }
          part =
              parts.computeIfAbsent(
                  List.of(subjects.text(), sessions.text()),
                  key -> new Part(key.get(0), key.get(1), rows.position()));
          if (parts.size() > MAX_PARTS) {
            throw rows.error("there are more than " + MAX_PARTS + " subjects, which is the limit.");
          }
          if (part.rows > 0 && parts.size() > FEW_PARTS && jumps++ < MAX_JUMPS_IN_TABLE) {
            part.addJump(rows);
          }
        }
        part.rows++;
        part.lastLine = rows.line();
      }
    }
    if (part != null) {
      // The last stream reads on to the end, and so learns if the file is cut there.
      part.lastLine = Long.MAX_VALUE;
    }
    return List.copyOf(parts.values());
  }

  private void addJump(CsvTokenizer row) {
    if (2 * jumpCount == jumps.length) {
      jumps = Arrays.copyOf(jumps, Math.max(8, 2 * jumps.length));
    }
    jumps[2 * jumpCount] = row.offset();
    jumps[2 * jumpCount++ + 1] = row.line();
  }
}
