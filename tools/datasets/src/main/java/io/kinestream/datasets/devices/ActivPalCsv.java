package io.kinestream.datasets.devices;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.FileHead;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * activPAL's export of raw acceleration: a spreadsheet's date, perhaps the sample's index, and
 * three counts of 8 or 10 bits. The compressed form has a row only where the counts change.
 */
public final class ActivPalCsv implements DeviceFile {
  public static final DeviceKind KIND =
      new DeviceKind(
          "activPAL",
          Extensions.of(),
          (source, head) -> ActivPalCsv.DATED.matcher(head).find() && of(source) != null,
          source -> requireNonNull(of(source)));

  private static final Pattern DATED = Pattern.compile("(?m)^\"?[3-7]\\d{4}([.,]\\d+)?\"?[,;\\t]");
  private static final Pattern SERIAL = Pattern.compile("AP\\d{6}");
  private static final int DAY_SECONDS = 86_400;
  private static final int MAX_GAP_DAYS = 31;

  /** So many rows that equal the one before show that a file is not compressed. */
  private static final int MAX_REPEATS = 20;

  private final Source source;
  private final FileHead.Line first;
  private final int indexColumn;
  private final int xColumn;
  private final int rateHz;
  private final int centre;
  private final double countsPerG;

  private ActivPalCsv(Source source, List<FileHead.Line> rows, int indexColumn, int xColumn) {
    this.source = source;
    this.indexColumn = indexColumn;
    this.xColumn = xColumn;
    first = rows.get(0);
    double[] rates =
        IntStream.range(1, rows.size())
            .mapToDouble(i -> rateBetween(rows.get(indexColumn < 0 ? i - 1 : 0), rows.get(i)))
            .filter(rate -> rate > 0 && Double.isFinite(rate))
            .sorted()
            .toArray();
    rateHz =
        rates.length == 0
            ? 0
            : (int) Math.round(rates[indexColumn < 0 ? rates.length - 1 : rates.length / 2]);
    boolean tenBits = FileHead.medianNorm(rows, xColumn, 0) > 500;
    centre = tenBits ? 512 : 128;
    double norm = FileHead.medianNorm(rows, xColumn, centre);
    double counts = tenBits ? 128 : 64;
    // A wider range than the usual one shows as too little gravity.
    for (int halved = 0; indexColumn >= 0 && halved < 2 && norm < 0.65 * counts; halved++) {
      counts /= 2;
    }
    countsPerG = indexColumn >= 0 || (norm > 0.65 * counts && norm < 2 * counts) ? counts : 0;
  }

  private double rateBetween(FileHead.Line from, FileHead.Line to) {
    double samples = indexColumn < 0 ? 1 : to.number(indexColumn) - from.number(indexColumn);
    return samples / ((to.number(0) - from.number(0)) * DAY_SECONDS);
  }

  /** Null for any other file. Without the index, only gravity tells these counts from others. */
  private static @Nullable ActivPalCsv of(Source source) {
    FileHead head = FileHead.of(source, null);
    List<String> titles = head.lineWith("(?i)x").map(FileHead.Line::cells).orElse(List.of());
    List<String> names = titles.stream().map(NameMatching::plain).toList();
    int index = names.indexOf("sampleindex");
    int x = names.isEmpty() ? 1 : Collections.indexOfSubList(names, List.of("x", "y", "z"));
    List<FileHead.Line> rows =
        head.lines().stream()
            .filter(row -> x > 0 && row.cells().size() == x + 3 && Double.isFinite(row.number(0)))
            .filter(row -> row.hasCountsAt(x))
            .filter(row -> IntStream.range(x, x + 3).allMatch(axis -> row.number(axis) >= 0))
            .toList();
    if (rows.size() < Math.max(2, 0.9 * head.lines().size() - 3) || (index < 0 && x != 1)) {
      return null;
    }
    ActivPalCsv file = new ActivPalCsv(source, rows, index, x);
    return file.rateHz >= 5 && file.rateHz <= 200 && file.countsPerG > 0 ? file : null;
  }

  @Override
  public String format() {
    return "activPAL raw CSV of "
        + (centre == 128 ? 8 : 10)
        + " bits, "
        + (int) countsPerG
        + " counts to the g";
  }

  @Override
  public String device() {
    Matcher serial = SERIAL.matcher(source.name());
    return DeviceName.of("activPAL", serial.find() ? serial.group() : "");
  }

  @Override
  public List<Quantity> channels() {
    return Quantity.axes("acc", "g");
  }

  @Override
  public boolean keepsNominalRate() {
    return true;
  }

  @Override
  public Blocks open(FileDamage damage) {
    return new Pass(damage);
  }

  /**
   * A row's sample.
   *
   * @param place in samples, from any start. Dates are rounded, so only its steps are exact
   * @param afterLoss whether the row before it was left out
   */
  private record CountRow(double place, float[] values, boolean afterLoss) {}

  private final class Pass implements Blocks {
    private final CsvTokenizer rows =
        new CsvTokenizer(source, null, first.separator(), first.position()).upToCut();
    private final NumberStyle numbers =
        first.separator() == ',' ? NumberStyle.POINT : NumberStyle.EITHER;
    private final long startMicros =
        1000 * Math.round((first.number(0) - ClockUnit.SHEET_1970) * DAY_SECONDS * 1000);
    private final FileDamage damage;
    private boolean compressed = !source.name().contains("Uncompressed");
    private @Nullable CountRow ahead;
    private @Nullable CountRow due;
    private @Nullable CountRow current;
    private long dueIndex;
    private long index = -1;
    private long repeats;
    private long held;
    private boolean ready;

    Pass(FileDamage damage) {
      this.damage = damage;
      damage.inRows();
    }

    @Override
    public @Nullable SampleBlock next() {
      float[] values = new float[3 * rateHz];
      long from = 0;
      int count = 0;
      while (count < rateHz && (ready || advance())) {
        from = count == 0 ? index : from;
        ready = index != from + count;
        if (ready) {
          break;
        }
        System.arraycopy(requireNonNull(current).values, 0, values, 3 * count++, 3);
      }
      return count == 0
          ? null
          : new SampleBlock(
              startMicros + Math.round(from * 1e6 / rateHz),
              rateHz,
              Arrays.copyOf(values, 3 * count));
    }

    /** Moves to the next sample, which repeats the last if compression has left out its row. */
    private boolean advance() {
      if (due == null) {
        due = nextInOrder();
        if (due == null) {
          return false;
        }
        dueIndex = index + (current == null ? 1 : Math.round(due.place - current.place));
        if (current != null && dueIndex == index + 1 && Arrays.equals(due.values, current.values)) {
          compressed &= ++repeats < MAX_REPEATS;
        }
        index = compressed && !due.afterLoss ? index : dueIndex - 1;
      }
      if (++index == dueIndex) {
        current = due;
        due = null;
      } else if (++held % rateHz == 0) {
        damage.secondAsleep();
      }
      return true;
    }

    /** Leaves out a row that goes back in time, or that leaps ahead of the one after it. */
    private @Nullable CountRow nextInOrder() {
      for (boolean lost = false; ; lost = true) {
        CountRow row = ahead != null ? ahead : read();
        if (row == null) {
          return null;
        }
        ahead = read();
        double last = current == null ? row.place - 1 : current.place;
        boolean leaps =
            row.place - last > (double) MAX_GAP_DAYS * DAY_SECONDS * rateHz
                || (ahead != null && ahead.place > last + 0.5 && ahead.place < row.place);
        if (row.place > last + 0.5 && !leaps) {
          return lost ? new CountRow(row.place, row.values, true) : row;
        }
        damage.misplaced();
      }
    }

    private @Nullable CountRow read() {
      for (boolean lost = false; rows.next(); lost = true) {
        double place =
            indexColumn < 0
                ? rows.number(0, numbers) * DAY_SECONDS * rateHz
                : rows.number(indexColumn, numbers);
        float[] values = new float[3];
        boolean sound = Double.isFinite(place) && rows.isEmpty(xColumn + 3);
        for (int axis = 0; axis < 3; axis++) {
          double counts = rows.number(xColumn + axis, numbers);
          sound &= counts >= 0 && counts < 2 * centre;
          values[axis] = (float) ((counts - centre) / countsPerG);
        }
        if (sound) {
          damage.sound();
          return new CountRow(place, values, lost);
        } else if (rows.isUnfinished()) {
          damage.cutShort();
        } else {
          damage.damaged();
        }
      }
      if (rows.endedAtCut()) {
        damage.cutShort();
      }
      return null;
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
}
