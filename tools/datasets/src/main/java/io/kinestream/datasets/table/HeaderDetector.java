package io.kinestream.datasets.table;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.time.Dates;
import io.kinestream.models.InputException;
import java.io.EOFException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first rows of a file, split by one candidate separator. */
public final class HeaderDetector {
  private static final int ROWS = 100;
  private static final byte[] SEPARATORS = {',', ';', '\t', '|'};

  private static final String TERMINATORS = ";,|#$!*&\\";

  public final byte separator;

  /** The mark that follows each row's last value, or 0. */
  public final byte terminator;

  public final List<Row> rows = new ArrayList<>();
  private @Nullable InputException failure;
  private int score;

  /** A row, with its counts of cells that are numbers or dates, and that are other text. */
  public record Row(CsvTokenizer.Position position, List<String> cells, int numbers, int texts) {}

  private HeaderDetector(
      Source source,
      @Nullable Charset encoding,
      CsvTokenizer.Position from,
      byte separator,
      byte terminator) {
    this.separator = separator;
    this.terminator = terminator == separator ? 0 : terminator;
    try (CsvTokenizer in =
        new CsvTokenizer(source, encoding, separator, from).endingIn(terminator).upToCut()) {
      while (rows.size() < ROWS && in.next()) {
        Row row = classify(in);
        rows.add(row);
        score += row.numbers - Math.min(1, row.texts);
      }
      if (rows.size() < 3 && in.endedAtCut()) {
        failure = source.unreadable(new EOFException());
      }
    } catch (InputException e) {
      failure = e;
    }
  }

  private static Row classify(CsvTokenizer in) {
    List<String> cells = new ArrayList<>(in.size());
    int numbers = 0;
    int texts = 0;
    for (int cell = 0; cell < in.size(); cell++) {
      String text = in.roughText(cell);
      cells.add(text);
      double value = in.number(cell, NumberStyle.POINT);
      if (Double.isFinite(value) || (value == NumberStyle.TEXT && isValue(text))) {
        numbers++;
      } else if (value == NumberStyle.TEXT) {
        texts++;
      }
    }
    return new Row(in.position(), cells, numbers, texts);
  }

  private static boolean isValue(String text) {
    return Dates.looksLikeOne(text)
        || (!Character.isLetter(text.charAt(0))
            && NumberStyle.provedBy(text) != NumberStyle.EITHER);
  }

  /** Chooses the separator that yields the most numbers. */
  public static HeaderDetector of(
      Source source, @Nullable Charset encoding, CsvTokenizer.Position from) {
    byte terminator = terminator(source, encoding, from);
    HeaderDetector best = new HeaderDetector(source, encoding, from, SEPARATORS[0], terminator);
    for (int i = 1; i < SEPARATORS.length && !best.isClean(); i++) {
      HeaderDetector other = new HeaderDetector(source, encoding, from, SEPARATORS[i], terminator);
      if (other.isClean()
          || other.score > best.score
          || (other.score == best.score && other.width() > best.width())) {
        best = other;
      }
    }
    if (best.width() <= (terminator == 0 ? 1 : 2)
        && best.rows.stream().allMatch(row -> row.numbers <= 1)) {
      HeaderDetector blanks =
          new HeaderDetector(source, encoding, from, CsvTokenizer.BLANKS, terminator);
      best = blanks.score > Math.max(0, best.score) ? blanks : best;
    }
    if (best.failure != null) {
      throw best.failure;
    }
    return best;
  }

  /** The mark that most of the first lines end in, or 0. */
  private static byte terminator(
      Source source, @Nullable Charset encoding, CsvTokenizer.Position from) {
    int[] counts = new int[TERMINATORS.length()];
    int lines = 0;
    try (CsvTokenizer in = CsvTokenizer.ofLines(source, encoding).upToCut()) {
      in.skipTo(from.offset(), from.line());
      for (; lines < ROWS && in.next(); lines++) {
        byte[] line = in.bytes(0);
        int mark = TERMINATORS.indexOf(line[line.length - 1]);
        if (mark >= 0) {
          counts[mark]++;
        }
      }
    } catch (InputException reportedWhenSplit) {
      return 0;
    }
    for (int mark = 0; mark < counts.length; mark++) {
      if (2 * counts[mark] > lines) {
        return (byte) TERMINATORS.charAt(mark);
      }
    }
    return 0;
  }

  /** Whether the last row is so plainly split that no other separator need be tried. */
  private boolean isClean() {
    if (failure != null || rows.isEmpty()) {
      return false;
    }
    Row last = rows.get(rows.size() - 1);
    return last.numbers >= 2
        && last.cells.stream()
            .noneMatch(cell -> cell.contains(";") || cell.contains("\t") || cell.contains("|"));
  }

  /** The usual number of cells in a row. */
  public int width() {
    int[] sizes =
        rows.stream().skip(rows.size() / 2).mapToInt(row -> row.cells.size()).sorted().toArray();
    return sizes.length == 0 ? 0 : sizes[sizes.length / 2];
  }

  /**
   * The index of the row of column names, or -1. Titles, group names and units have fewer different
   * words than it, or do not fit the table's width.
   */
  public int header() {
    int width = width();
    int best = -1;
    long bestScore = 0;
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      boolean wordy =
          row.numbers == 0
              || (row.texts > 0 && (i == 0 || row.texts > rows.get(rows.size() - 1).texts));
      // A word in place of one stamp does not make a row of samples the header.
      boolean sample =
          i > 0
              && row.texts == 1
              && row.numbers > 2
              && rows.get(i - 1).texts == 0
              && rows.get(i - 1).numbers > row.numbers;
      boolean known = wordy && !sample && row.cells.stream().anyMatch(Columns::isKnown);
      if (row.numbers == 0 || known) {
        boolean fits = row.cells.size() >= width - 1 && row.texts <= width + 1;
        long different =
            row.cells.stream().filter(cell -> !cell.isEmpty()).distinct().count() - row.numbers;
        long rowScore =
            (fits && (known || i + 1 < rows.size()) ? 10_000 : 0) + 2 * different + (known ? 3 : 0);
        if (rowScore > bestScore) {
          best = i;
          bestScore = rowScore;
        }
      }
    }
    return best;
  }
}
