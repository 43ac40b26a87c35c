package io.kinestream.datasets.source;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Gives the sheets of an .xlsx file as CSV text, so that they are read as any table is. */
public final class Workbooks {
  /** The parts other than sheets, such as the shared texts, are held in memory. */
  private static final long MAX_HELD_BYTES = 256L << 20;

  private static final int FIRST_ROWS = 100;
  private static final int MAX_ROWS = 1 << 20;
  private static final int MAX_SHEETS = 1000;
  private static final long DAY_MICROS = 86_400_000_000L;
  private static final Pattern NOT_A_FIELD =
      Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^\\]hms][^\\]]*]|general");
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS", Locale.ROOT);

  private Workbooks() {}

  /** The names of the visible sheets that have numbers in their first rows. */
  public static List<String> sheetsWithNumbers(Path file) throws IOException {
    checkSize(file);
    WorkbookDialects.prepare(file);
    List<String> names = new ArrayList<>();
    try (ReadableWorkbook book = WorkbookDialects.open(file)) {
      List<Sheet> sheets = book.getSheets().toList();
      if (sheets.size() > MAX_SHEETS) {
        throw new IOException("it has more than " + MAX_SHEETS + " sheets, which is the limit");
      }
      for (Sheet sheet : sheets) {
        try (Stream<Row> rows = sheet.openStream()) {
          if (sheet.getVisibility() == SheetVisibility.VISIBLE
              && rows.limit(FIRST_ROWS).anyMatch(Workbooks::hasNumbers)) {
            names.add(sheet.getName());
          }
        }
      }
    } catch (RuntimeException e) {
      throw damaged(e);
    }
    return names;
  }

  private static boolean hasNumbers(Row row) {
    return row.stream()
                .filter(
                    cell ->
                        cell != null
                            && cell.getRawValue() != null
                            && cell.getRawValue().matches("[-+]?\\d.*"))
                .count()
            >= 2
        || row.stream()
            .anyMatch(
                cell ->
                    cell != null && cell.getType() == CellType.NUMBER && row.getCellCount() == 1);
  }

  /** Unpacks every part once, since the sizes in a zip's directory may be false. */
  private static void checkSize(Path file) throws IOException {
    long left = Source.expansionLimit(Files.size(file));
    long held = 0;
    try (ZipFile zip = Source.openZip(file)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          long size = IOUtils.skip(in, left + 1);
          left -= size;
          held += entry.getName().contains("worksheets/") ? 0 : size;
        }
        if (left < 0 || held > MAX_HELD_BYTES) {
          throw new IOException("it unpacks to more than the limit for a workbook. Save it as CSV");
        }
      }
    }
  }

  private static IOException damaged(RuntimeException cause) {
    return new IOException("it is damaged, or is not an Excel workbook", cause);
  }

  /** A sheet in UTF-8, with each row on the line of its own number. */
  static InputStream text(Path file, String sheet) throws IOException {
    ReadableWorkbook book = WorkbookDialects.open(file);
    try {
      return new SheetText(book, book.findSheet(sheet).orElseThrow().openStream().iterator());
    } catch (IOException | RuntimeException e) {
      book.close();
      throw new IOException("it has changed since it was opened", e);
    }
  }

  private static final class SheetText extends InputStream {
    private final ReadableWorkbook book;
    private final Iterator<Row> rows;
    private final Map<String, Boolean> dateFormats = new HashMap<>();
    private ByteArrayInputStream pending = new ByteArrayInputStream(new byte[0]);
    private int line = 1;

    SheetText(ReadableWorkbook book, Iterator<Row> rows) {
      this.book = book;
      this.rows = rows;
    }

    @Override
    public int read() throws IOException {
      refill();
      return pending.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      refill();
      return pending.read(into, offset, length);
    }

    private void refill() throws IOException {
      try {
        if (pending.available() == 0 && rows.hasNext()) {
          Row row = rows.next();
          StringBuilder text = new StringBuilder();
          for (; line < Math.min(row.getRowNum(), MAX_ROWS); line++) {
            text.append('\n');
          }
          for (Cell cell : row) {
            text.append(cell == null ? "" : cell(cell)).append(',');
          }
          text.setLength(text.length() - Math.min(1, row.getCellCount()));
          line++;
          pending =
              new ByteArrayInputStream(
                  text.append('\n').toString().getBytes(StandardCharsets.UTF_8));
        }
      } catch (RuntimeException e) {
        throw damaged(e);
      }
    }

    private String cell(Cell cell) {
      if (cell.getValue() instanceof BigDecimal number) {
        return isDate(cell) ? date(number.doubleValue()) : number.toString();
      }
      String text =
          cell.getType() == CellType.ERROR
              ? "#N/A"
              : Objects.requireNonNullElse(cell.getRawValue(), "");
      return text.isEmpty()
          ? ""
          : '"' + text.replace("\"", "\"\"").replaceAll("[\\r\\n]+", " ") + '"';
    }

    /** The standard numbers its built-in formats of dates and times 14 to 22 and 45 to 47. */
    private boolean isDate(Cell cell) {
      int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
      return (id >= 14 && id <= 22)
          || (id >= 45 && id <= 47)
          || dateFormats.computeIfAbsent(
              Objects.requireNonNullElse(cell.getDataFormatString(), ""),
              format ->
                  NOT_A_FIELD
                      .matcher(format.toLowerCase(Locale.ROOT))
                      .replaceAll("")
                      .matches(".*[ydhs].*"));
    }

    /** Days since the workbook's first date. A small count is a time with no date. */
    private String date(double days) {
      long micros = Math.round(days * DAY_MICROS);
      long onMillisecond = Math.round(micros / 1000.0) * 1000;
      // Fifteen digits hold a date to about 10 microseconds.
      micros = Math.abs(micros - onMillisecond) <= 20 ? onMillisecond : micros;
      if (days >= 0 && days < 366) {
        long seconds = micros / 1_000_000;
        return String.format(
            Locale.ROOT,
            "%d:%02d:%02d.%06d",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60,
            micros % 1_000_000);
      }
      LocalDate origin = book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
      return DATE.format(origin.atStartOfDay().plus(micros, ChronoUnit.MICROS));
    }

    @Override
    public void close() throws IOException {
      book.close();
    }
  }
}
