package io.kinestream.evaluation.chart;

import io.kinestream.evaluation.metrics.Confusion;
import io.kinestream.web.markup.Tag;
import java.util.List;

/** A confusion matrix whose rows are shaded as shares. */
public final class ConfusionChart {
  private static final int MAX_NAME = 24;

  private ConfusionChart() {}

  public static Tag draw(String title, Confusion confusion) {
    List<String> rows = confusion.labels();
    List<String> columns = confusion.answers();
    List<String> headings =
        columns.stream()
            .map(answer -> answer.equals(Confusion.NO_ANSWER) ? "(no answer)" : answer)
            .toList();
    int cell = columns.size() > 16 ? 22 : columns.size() > 8 ? 30 : 42;
    double left = Svg.EDGE + 26.0 + Svg.widthOf(rows, MAX_NAME);
    double bottom = Svg.TOP + (double) rows.size() * cell;
    Svg svg = new Svg((int) Math.max(480, left + columns.size() * cell + Svg.EDGE), title);
    for (int row = 0; row < rows.size(); row++) {
      double y = Svg.TOP + (double) row * cell;
      long support = confusion.support(rows.get(row));
      svg.text(left - 6, y + cell / 2.0, "end", Svg.INK, Svg.shortened(rows.get(row), MAX_NAME));
      svg.box(left, y, columns.size() * cell - 1, cell - 1, Svg.shade(0), "");
      for (int column = 0; column < columns.size(); column++) {
        long count = confusion.count(rows.get(row), columns.get(column));
        double share = (double) count / support;
        double x = left + column * cell;
        if (count > 0) {
          svg.box(
              x,
              y,
              cell - 1,
              cell - 1,
              Svg.shade(share),
              rows.get(row) + " as " + headings.get(column) + ": " + count + " of " + support);
        }
        if (share >= 0.005) {
          svg.text(
              x + cell / 2.0,
              y + cell / 2.0,
              "middle",
              share > 0.55 ? "#fff" : Svg.INK,
              Long.toString(Math.round(100 * share)));
        }
      }
    }
    for (int column = 0; column < columns.size(); column++) {
      svg.turnedText(
          left + (column + 0.5) * cell,
          bottom + 8,
          50,
          "end",
          Svg.INK,
          Svg.shortened(headings.get(column), MAX_NAME));
    }
    double below = bottom + 22 + 0.77 * Svg.widthOf(headings, MAX_NAME);
    svg.turnedText(Svg.EDGE + 6, (Svg.TOP + bottom) / 2, 90, "middle", Svg.MUTED, "Label");
    svg.text(
        left + columns.size() * cell / 2.0,
        below,
        "middle",
        Svg.MUTED,
        "Answer, in percent of the row");
    return svg.finish(below + 4);
  }
}
