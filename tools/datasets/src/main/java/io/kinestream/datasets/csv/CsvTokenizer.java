package io.kinestream.datasets.csv;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits delimited UTF-8 text into rows and cells, skipping blank rows. Cells stay in the read
 * buffer, because making a string of each, as CSV libraries do, would be most of the cost. Unlike
 * FastCSV it also splits at runs of blanks and goes on from a row's byte offset; CsvBenchmark, in
 * the tests, gave 191 MB/s of numbers against FastCSV's 146.
 */
public final class CsvTokenizer implements AutoCloseable {
  static final int MAX_COLUMNS = 1024;
  static final int MAX_ROW_BYTES = 1 << 20;

  /** As a separator, stands for any run of spaces and tabs. */
  public static final byte BLANKS = ' ';

  private final Source source;
  private final InputStream in;
  private final byte separator;
  private final int[] starts = new int[MAX_COLUMNS];
  private final int[] ends = new int[MAX_COLUMNS];
  private byte[] buffer = new byte[1 << 15];
  private long bufferOffset;
  private int position;
  private int limit;
  private boolean drained;
  private int rowStart;
  private int size;
  private long line;
  private long nextLine = 1;
  private int breaksInQuotes;
  private byte terminator;
  private boolean quoting = true;
  private boolean stopsAtCut;
  private @Nullable EOFException cut;

  /** Where a row starts. */
  public record Position(long offset, long line) {
    public static final Position START = new Position(0, 1);
  }

  public CsvTokenizer(Source source, @Nullable Charset encoding, byte separator, Position from) {
    this.source = source;
    this.separator = separator;
    try {
      in = source.open(encoding);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    skipTo(from.offset(), from.line());
  }

  /** Gives each line of a file as one cell. */
  public static CsvTokenizer ofLines(Source source, @Nullable Charset encoding) {
    CsvTokenizer lines = new CsvTokenizer(source, encoding, (byte) '\n', Position.START);
    lines.quoting = false;
    return lines;
  }

  /** Drops a mark from the end of each row that has it; 0 for none. */
  public CsvTokenizer endingIn(byte mark) {
    terminator = mark == separator ? 0 : mark;
    return this;
  }

  /** Ends after the last whole row of a gzip that is cut short, instead of refusing it there. */
  public CsvTokenizer upToCut() {
    stopsAtCut = true;
    return this;
  }

  /** Whether the rows have ended at such a cut. */
  public boolean endedAtCut() {
    return cut != null && position >= limit;
  }

  /** Moves forwards to a row that an earlier pass found. */
  public void skipTo(long offset, long lineNumber) {
    nextLine = lineNumber;
    if (offset <= bufferOffset + limit) {
      position = (int) (offset - bufferOffset);
      return;
    }
    try {
      in.skipNBytes(offset - bufferOffset - limit);
    } catch (IOException e) {
      close();
      throw source.unreadable(e);
    }
    bufferOffset = offset;
    position = 0;
    limit = 0;
  }

  public boolean next() {
    while (position < limit || !drained) {
      line = nextLine;
      int end = split();
      if (end < 0) {
        refill();
        continue;
      }
      rowStart = position;
      position = end;
      nextLine += 1 + breaksInQuotes;
      for (int cell = 0; cell < size; cell++) {
        if (!isEmpty(cell)) {
          return true;
        }
      }
    }
    if (cut != null && !stopsAtCut) {
      throw source.unreadable(cut);
    }
    return false;
  }

  /** Finds the cells of the next row, and returns its end, or -1 if more text is needed. */
  private int split() {
    byte[] text = buffer;
    int stop = limit;
    byte divider = separator;
    byte other = divider == BLANKS ? (byte) '\t' : divider;
    int at = position;
    size = 0;
    breaksInQuotes = 0;
    while (true) {
      while (at < stop && isBlank(text[at]) && (text[at] != divider || divider == BLANKS)) {
        at++;
      }
      int start = at;
      if (at < stop && text[at] == '"' && quoting) {
        at = afterQuotes(at);
        if (at < 0) {
          return -1;
        }
      }
      byte next = 0;
      while (at < stop
          && (next = text[at]) != divider
          && (next > '\r' || (next != '\n' && next != '\r' && next != other))) {
        at++;
      }
      if (at + 1 >= stop && !drained) {
        return -1;
      }
      boolean last = at == stop || next == '\n' || next == '\r';
      int end = at;
      while (last
          && terminator != 0
          && end > start
          && (text[end - 1] == terminator || isBlank(text[end - 1]))) {
        end--;
      }
      if (!last || end > start || divider != BLANKS) {
        add(start, end);
      }
      if (last) {
        return Math.min(
            stop, next == '\r' && at + 1 < stop && text[at + 1] == '\n' ? at + 2 : at + 1);
      }
      at++;
    }
  }

  private static boolean isBlank(byte letter) {
    return letter <= ' ' && (letter == ' ' || letter == '\t' || letter == 0 || letter == 0x1a);
  }

  private int afterQuotes(int opening) {
    for (int at = opening + 1; at < limit; at++) {
      if (buffer[at] == '\n') {
        breaksInQuotes++;
      } else if (buffer[at] == '"') {
        if (at + 1 == limit || buffer[at + 1] != '"') {
          return at + 1;
        }
        at++;
      }
    }
    if (drained) {
      throw error("a quotation mark is never closed.");
    }
    return -1;
  }

  private void add(int start, int end) {
    if (size == MAX_COLUMNS) {
      throw error("there are more than " + MAX_COLUMNS + " columns, which is the limit.");
    }
    while (end > start && isBlank(buffer[end - 1])) {
      end--;
    }
    if (quoting && end - start >= 2 && buffer[start] == '"' && buffer[end - 1] == '"') {
      start++;
      end--;
    }
    starts[size] = start;
    ends[size++] = end;
  }

  private void refill() {
    int kept = limit - position;
    if (kept >= MAX_ROW_BYTES) {
      throw error(
          breaksInQuotes > 0
              ? "a quotation mark is never closed."
              : "the line is longer than 1 MiB, which is the limit.");
    }
    byte[] target =
        kept > buffer.length / 2 && buffer.length < MAX_ROW_BYTES
            ? new byte[2 * buffer.length]
            : buffer;
    System.arraycopy(buffer, position, target, 0, kept);
    buffer = target;
    bufferOffset += position;
    position = 0;
    limit = kept;
    try {
      for (int count = 0; count >= 0 && limit < buffer.length; limit += Math.max(0, count)) {
        count = in.read(buffer, limit, buffer.length - limit);
      }
    } catch (EOFException e) {
      cut = e;
      while (limit > 0 && buffer[limit - 1] != '\n' && buffer[limit - 1] != '\r') {
        limit--;
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    drained = limit < buffer.length;
  }

  public int size() {
    return size;
  }

  public boolean isEmpty(int cell) {
    return cell >= size || starts[cell] == ends[cell];
  }

  /** Whether the file ends in this row without a line break. */
  public boolean isUnfinished() {
    return buffer[position - 1] != '\n' && buffer[position - 1] != '\r';
  }

  public boolean holds(int cell, byte[] text) {
    return cell < size
        ? Arrays.equals(buffer, starts[cell], ends[cell], text, 0, text.length)
        : text.length == 0;
  }

  public byte[] bytes(int cell) {
    return cell < size ? Arrays.copyOfRange(buffer, starts[cell], ends[cell]) : new byte[0];
  }

  /** A cell's text, which must be UTF-8. */
  public String text(int cell) {
    String text = roughText(cell);
    if (text.indexOf(0xfffd) >= 0
        && !Arrays.equals(
            new String(bytes(cell), StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8),
            bytes(cell))) {
      throw error(
          NameMatching.quoted(text)
              + " is not UTF-8. Name the file's encoding, as in --encoding windows-1252.");
    }
    return text;
  }

  /** The subject, session or label in a cell, which may be written as {@link ExactText}. */
  public String name(int cell) {
    return ExactText.name(text(cell));
  }

  /** A cell's text, with a stand-in for any byte that is not UTF-8. */
  public String roughText(int cell) {
    if (isEmpty(cell)) {
      return "";
    }
    int start = starts[cell];
    String text = new String(buffer, start, ends[cell] - start, StandardCharsets.UTF_8);
    if (text.length() != ends[cell] - start) {
      text = Normalizer.normalize(text, Normalizer.Form.NFC).replaceAll("^[\\h\\uFEFF]+|\\h+$", "");
    }
    return (start > rowStart && buffer[start - 1] == '"' ? text.replace("\"\"", "\"") : text)
        .strip();
  }

  /**
   * A cell's number; NaN if it is missing, and {@link NumberStyle#TEXT} if it is something else.
   */
  public double number(int cell, NumberStyle numbers) {
    if (isEmpty(cell)) {
      return Double.NaN;
    }
    double value = numbers.plain(buffer, starts[cell], ends[cell]);
    return Double.isNaN(value) ? numbers.parse(roughText(cell)) : value;
  }

  public Position position() {
    return new Position(offset(), line);
  }

  public long offset() {
    return bufferOffset + rowStart;
  }

  public long line() {
    return line;
  }

  public String place() {
    return source + ", line " + line;
  }

  public InputException error(String problem) {
    return new InputException(place() + ": " + problem);
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }
}
