package io.kinestream.datasets.devices;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.time.WindowsDate;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** ActiLife's export of raw acceleration, whose ten lines of header give the rate and the start. */
public final class ActiLifeCsv implements DeviceFile {
  public static final DeviceKind KIND =
      new DeviceKind("ActiLife", Extensions.of(), (source, head) -> starts(head), ActiLifeCsv::new);

  private static final int MAX_HEADER_LINES = 16;
  private static final Pattern RATE = Pattern.compile(" at (\\d{1,4}) Hz");
  private static final Pattern DATE_FORMAT =
      Pattern.compile("date format (\\S+(?: [dMy]+\\p{Punct}?(?!\\p{L}))*)");
  private static final Pattern EPOCH = Pattern.compile("Epoch Period \\S+ (\\d+:\\d\\d:\\d\\d)");
  private static final Pattern SERIAL = Pattern.compile("Serial Number: *(\\w+)");
  private static final Pattern START_TIME = Pattern.compile("Start Time (\\d\\d?:\\d\\d:\\d\\d)");
  private static final Pattern START_DATE = Pattern.compile("Start Date (.*[\\p{L}\\d])");

  private final Source source;
  private final int rateHz;
  private final long startMicros;
  private final CsvTokenizer.Position firstRow;
  private final byte separator;
  private final NumberStyle numbers;
  private final int xColumn;
  private final String serial;

  ActiLifeCsv(Source source) throws IOException {
    this.source = source;
    StringBuilder header = new StringBuilder();
    String names = "";
    String row;
    try (CsvTokenizer lines = CsvTokenizer.ofLines(source, null)) {
      do {
        row = nextLine(lines);
        header.append(row).append('\n');
      } while (!row.matches("-{10,}[,;\\t]*"));
      if (!field(EPOCH, header, "Epoch Period").matches("[0:]+")) {
        throw new IOException(
            "it holds ActiGraph counts for each epoch, not acceleration. Export raw data from ActiLife, or give the .gt3x");
      }
      row = nextLine(lines);
      // A row's stamp may begin with its month's name.
      if (Character.isLetter(row.replace("\"", " ").strip().charAt(0))
          && !row.matches(".*\\d:\\d\\d.*")) {
        names = row;
        row = nextLine(lines);
      }
      firstRow = lines.position();
    }
    rateHz = Math.max(1, Integer.parseInt(field(RATE, header, "rate")));
    startMicros = start(header);
    serial = SERIAL.matcher(header).results().map(found -> found.group(1)).findFirst().orElse("");
    separator = (byte) (row.contains(";") ? ';' : row.contains("\t") ? '\t' : ',');
    numbers =
        row.contains(",") && (separator != ',' || row.matches(".*\"-?\\d+,\\d+\".*"))
            ? NumberStyle.COMMA
            : NumberStyle.POINT;
    xColumn = names.isEmpty() ? (row.contains(":") ? 1 : 0) : xColumn(names);
  }

  private static boolean starts(String head) {
    return head.lines()
        .findFirst()
        .orElse("")
        .matches(".*Data (Table )?File Created By ActiGraph.*");
  }

  private static String nextLine(CsvTokenizer lines) throws IOException {
    if (!lines.next()
        || lines.line() > MAX_HEADER_LINES
        || lines.roughText(0).replace("\"", "").isBlank()) {
      throw new IOException("no samples follow its ActiLife header");
    }
    return lines.roughText(0);
  }

  private static String field(Pattern pattern, CharSequence header, String name)
      throws IOException {
    Matcher found = pattern.matcher(header);
    if (!found.find()) {
      throw new IOException("its ActiLife header gives no " + name);
    }
    return found.group(1);
  }

  private static long start(CharSequence header) throws IOException {
    String format = field(DATE_FORMAT, header, "date format");
    String date = field(START_DATE, header, "Start Date");
    String time = field(START_TIME, header, "Start Time");
    try {
      return WindowsDate.parse(date, format)
              .atTime(LocalTime.parse(time, DateTimeFormatter.ofPattern("H:mm:ss", Locale.ROOT)))
              .toEpochSecond(ZoneOffset.UTC)
          * 1_000_000;
    } catch (DateTimeException e) {
      throw new IOException(
          "its start, "
              + NameMatching.quoted(date + " " + time)
              + ", cannot be read in its date format, "
              + NameMatching.quoted(format)
              + ". "
              + e.getMessage(),
          e);
    }
  }

  private static int xColumn(String names) throws IOException {
    List<String> keys = Arrays.stream(names.split("[,;\\t]", -1)).map(ChannelNames::key).toList();
    int column = Collections.indexOfSubList(keys, List.of("acc_x", "acc_y", "acc_z"));
    if (column < 0) {
      throw new IOException(
          "its columns are not Accelerometer X, Y and Z. Export raw data from ActiLife");
    }
    return column;
  }

  @Override
  public String format() {
    return "ActiLife raw CSV";
  }

  @Override
  public String device() {
    return DeviceName.of("ActiGraph", serial);
  }

  @Override
  public List<Quantity> channels() {
    return Quantity.axes("acc", "g");
  }

  @Override
  public Blocks open(FileDamage damage) {
    return new Pass(damage);
  }

  private final class Pass implements Blocks {
    private final CsvTokenizer rows = new CsvTokenizer(source, null, separator, firstRow).upToCut();
    private final FileDamage damage;
    private long index;

    Pass(FileDamage damage) {
      this.damage = damage;
      damage.inRows();
    }

    @Override
    public @Nullable SampleBlock next() {
      float[] values = new float[3 * rateHz];
      int count = 0;
      long first = 0;
      while (count < values.length && rows.next()) {
        first = count == 0 ? index : first;
        index++;
        if (read(values, count)) {
          count += 3;
        } else if (count > 0) {
          break;
        }
      }
      if (rows.endedAtCut()) {
        damage.cutShort();
      }
      return count == 0
          ? null
          : new SampleBlock(
              startMicros + Math.round(first * 1e6 / rateHz), rateHz, Arrays.copyOf(values, count));
    }

    /** Reads a row, and tells whether it is a sample. */
    private boolean read(float[] values, int at) {
      for (int axis = 0; axis < 3; axis++) {
        values[at + axis] = (float) rows.number(xColumn + axis, numbers);
      }
      if (!Float.isFinite(values[at] + values[at + 1] + values[at + 2])) {
        if (rows.isUnfinished()) {
          damage.cutShort();
        } else if (IntStream.range(at, at + 3).anyMatch(axis -> Float.isInfinite(values[axis]))) {
          // Rows have no stamps, so other text may hide any number of them.
          throw rows.error("the row does not hold three numbers.");
        } else {
          damage.damaged();
        }
        return false;
      }
      damage.sound();
      if (!rows.isEmpty(xColumn + 3)
          && separator == ','
          && rows.roughText(xColumn + 1).matches("\\d{2,}")) {
        throw rows.error(
            "commas divide both the cells and the decimals. Export it with decimal points.");
      }
      if (values[at] == 0 && values[at + 1] == 0 && values[at + 2] == 0) {
        damage.zeroRow();
        return false;
      }
      return true;
    }

    @Override
    public double shareRead() {
      return source.shareAt(rows.offset());
    }

    @Override
    public void close() {
      rows.close();
    }
  }

  /** Rows are counted at the stated rate, so there is no true rate to find. */
  @Override
  public boolean keepsNominalRate() {
    return true;
  }
}
