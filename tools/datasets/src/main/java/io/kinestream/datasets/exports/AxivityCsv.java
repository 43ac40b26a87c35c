package io.kinestream.datasets.exports;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.datasets.time.Dates;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Axivity's exports. The resampled one has a header. The raw one has none, and is known only by its
 * shape: a clock, the accelerometer in g or in counts, and from an AX6 the gyroscope.
 */
public final class AxivityCsv implements TableLayout {
  /** Counts to the g. An AX3 has the first; 512 and 1024 could as well be other units. */
  private static final List<Integer> SCALES = List.of(256, 2048, 4096, 8192, 16_384);

  private static final double GRAVITY = 9.80665;
  private static final double MOST_G = 8;

  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    if (head.lines().size() < 3) {
      return null;
    }
    FileHead.Line first = head.lines().get(0);
    if (first.cell(1).equals("Accel-X (g)")) {
      TableForm form = new TableForm("Axivity CSV");
      form.deviceClock = true;
      return form;
    }
    int width = first.cells().size();
    List<FileHead.Line> rows =
        head.lines().stream().filter(line -> line.cells().size() == width).toList();
    if ((width != 4 && width != 7) || !Double.isFinite(first.number(1)) || !startsWithClock(rows)) {
      return null;
    }
    double norm = FileHead.medianNorm(rows, 1, 0);
    boolean whole = rows.stream().allMatch(row -> row.hasCountsAt(1));
    int counts =
        SCALES.stream()
            .filter(scale -> whole && options.conversions.isEmpty() && options.mappings.isEmpty())
            .filter(scale -> norm > 0.85 * scale && norm < 1.25 * scale)
            .findFirst()
            .orElse(1);
    boolean inG =
        counts > 1 || isGravity(norm) || (width == 7 && !whole && isAx6InFlight(rows, norm));
    // OmGui writes days since the start with more decimals than any clock in seconds has.
    boolean days = first.cell(0).matches("0\\.0{11,12}") && rows.get(1).number(0) < 1e-5;
    boolean fits = inG || isGravity(norm / GRAVITY);
    boolean readAsItIs = width == 4 && !days && counts == 1;
    if (!fits || readAsItIs) {
      return null;
    }
    List<String> rest =
        width == 4
            ? List.of()
            : isGeneactivs(rows)
                ? List.of("light", "button", "temperature")
                : TableForm.axes("gyro", inG && counts == 1 && hasDates(rows) ? "deg/s" : "");
    TableForm form = new TableForm("CSV without a header");
    form.titles =
        Stream.of(List.of(days ? "time (d)" : "time"), TableForm.axes("acc", inG ? "g" : ""), rest)
            .flatMap(List::stream)
            .toList();
    form.guessed = true;
    form.scale = 1.0 / counts;
    return form;
  }

  private static boolean isGravity(double norm) {
    return norm >= 0.7 && norm <= 1.8;
  }

  /** Without gravity to go by, an AX6's values show themselves as binary fractions of a g. */
  private static boolean isAx6InFlight(List<FileHead.Line> rows, double norm) {
    double other = FileHead.medianNorm(rows, 4, 0);
    return hasDates(rows)
        && norm < MOST_G
        && !isGravity(other)
        && rows.stream()
            .flatMapToDouble(row -> IntStream.rangeClosed(1, 3).mapToDouble(row::number))
            .allMatch(g -> Math.abs(Math.IEEEremainder(g * Collections.max(SCALES), 1)) < 0.01);
  }

  private static boolean hasDates(List<FileHead.Line> rows) {
    return 2 * rows.stream().filter(row -> Dates.looksLikeOne(row.cell(0))).count() > rows.size();
  }

  private static boolean startsWithClock(List<FileHead.Line> rows) {
    long rising =
        IntStream.range(1, rows.size())
            .filter(row -> rows.get(row).number(0) > rows.get(row - 1).number(0))
            .count();
    return rows.size() > 2 && (hasDates(rows) || rising > 0.9 * (rows.size() - 1));
  }

  /** GENEActiv's rows are as wide, and people often cut the details off them. */
  private static boolean isGeneactivs(List<FileHead.Line> rows) {
    return rows.stream().allMatch(row -> row.number(4) >= 0 && row.cell(5).matches("[01]"))
        && rows.get(0).number(6) > 5;
  }
}
