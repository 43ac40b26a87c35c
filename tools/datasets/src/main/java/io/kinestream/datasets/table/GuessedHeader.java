package io.kinestream.datasets.table;

import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.time.Dates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Names the columns of a table without a header, if it is plainly a clock and three axes. */
public final class GuessedHeader {
  private static final int LEAST_ROWS = 3;

  private GuessedHeader() {}

  /**
   * The names, or none if more than one reading fits. Beside the clock and the axes, there may be a
   * date, a column of text for the label, and an unchanging first column for the subject.
   *
   * @param clockless whether the rate is given, so that three axes are enough
   */
  static List<String> of(List<HeaderDetector.Row> rows, int width, boolean clockless) {
    List<List<String>> full =
        rows.stream()
            .map(HeaderDetector.Row::cells)
            .filter(cells -> cells.size() == width)
            .toList();
    if (full.size() < LEAST_ROWS) {
      return List.of();
    }
    List<String> names = new ArrayList<>();
    List<double[]> axes = new ArrayList<>();
    int used = full.stream().allMatch(cells -> cells.get(width - 1).isEmpty()) ? width - 1 : width;
    for (int column = 0; column < used; column++) {
      int at = column;
      List<String> cells =
          withoutSlips(
              full.stream().map(row -> row.get(at)).filter(cell -> !cell.isEmpty()).toList());
      double[] values = cells.stream().mapToDouble(GuessedHeader::number).toArray();
      boolean numeric = Arrays.stream(values).noneMatch(Double::isInfinite);
      if (cells.isEmpty()) {
        return List.of();
      } else if (!numeric && cells.stream().allMatch(Dates::looksLikeOne)) {
        names.add(cells.get(0).contains(":") || !Dates.isOnlyADate(cells.get(0)) ? "time" : "date");
      } else if (numeric && used > 3 && !names.contains("time") && rises(values)) {
        names.add("time");
      } else if (column == 0 && used > 4 && cells.stream().distinct().count() == 1) {
        names.add("subject");
      } else if (!numeric) {
        names.add("label");
      } else {
        names.add(axes.size() < 3 ? "xyz".substring(axes.size(), axes.size() + 1) : "");
        axes.add(values);
      }
    }
    boolean plain =
        axes.size() == 3
            && (clockless || names.contains("time"))
            && Set.copyOf(names).size() == names.size();
    return plain ? names : List.of();
  }

  /** A stray word among many numbers or dates does not make a column one of labels. */
  private static List<String> withoutSlips(List<String> cells) {
    List<String> values =
        cells.stream()
            .filter(cell -> Double.isFinite(number(cell)) || Dates.looksLikeOne(cell))
            .toList();
    return 20 * (cells.size() - values.size()) <= cells.size() ? values : cells;
  }

  public static double number(String cell) {
    return (NumberStyle.provedBy(cell) == NumberStyle.COMMA || cell.matches("-?\\d+,\\d+")
            ? NumberStyle.COMMA
            : NumberStyle.POINT)
        .parse(cell);
  }

  /** A clock seldom steps back. One in whole seconds since 1970 may not move in so few rows. */
  private static boolean rises(double[] values) {
    long back = IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count();
    return back <= values.length / 30
        && (values[values.length - 1] > values[0]
            || ClockUnit.ofEpoch(values[values.length / 2]) != null);
  }
}
