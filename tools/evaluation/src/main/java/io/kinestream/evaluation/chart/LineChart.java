package io.kinestream.evaluation.chart;

import io.kinestream.web.markup.Tag;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Series of points against two axes. */
public final class LineChart {
  private static final int PLOT_HEIGHT = 190;
  private static final int MAX_MARKED_POINTS = 30;

  /** Points in the order of their line. Those whose y is NaN are left out. */
  public record Series(String name, double[] xs, double[] ys) {}

  /** How points are shown. */
  public enum Style {
    LINES,
    DOTS,
    /** Lines, over the diagonal on which x equals y. */
    DIAGONAL
  }

  private LineChart() {}

  /** An axis that holds the y of every point. */
  public static Axis yAxis(String title, List<Series> series) {
    return Axis.covering(title, series.stream().flatMapToDouble(one -> Arrays.stream(one.ys)));
  }

  public static Tag draw(
      String title, int width, Axis x, Axis y, List<Series> series, Style style) {
    Svg svg = new Svg(width, title);
    double left =
        Svg.EDGE
            + (y.title().isEmpty() ? 8 : 26)
            + Svg.widthOf(y.ticks().stream().map(Axis.Tick::text).toList(), 12);
    double right = width - 2.0 * Svg.EDGE;
    double bottom = Svg.TOP + PLOT_HEIGHT;
    for (Axis.Tick tick : y.ticks()) {
      double at = y.place(tick.value(), bottom, Svg.TOP);
      svg.line(left, at, right, at, Svg.RULE);
      svg.text(left - 6, at, "end", Svg.MUTED, tick.text());
    }
    svg.turnedText(Svg.EDGE + 6, (Svg.TOP + bottom) / 2, 90, "middle", Svg.MUTED, y.title());
    double below = ticks(svg, x, left, right, bottom);
    if (style == Style.DIAGONAL) {
      svg.line(left, bottom, right, Svg.TOP, "#aab2bf");
    }
    Map<String, String> colours = new LinkedHashMap<>();
    for (Series one : series) {
      String colour = Svg.colour(colours.size());
      // Dots of one category stand side by side, so that equal values do not hide each other.
      double shift =
          style == Style.DOTS
              ? (colours.size() - (series.size() - 1) / 2.0) * Math.min(0.12, 0.6 / series.size())
              : 0;
      colours.put(one.name, colour);
      int[] shown =
          IntStream.range(0, one.ys.length).filter(i -> Double.isFinite(one.ys[i])).toArray();
      double[] xs =
          Arrays.stream(shown).mapToDouble(i -> x.place(one.xs[i] + shift, left, right)).toArray();
      double[] ys =
          Arrays.stream(shown).mapToDouble(i -> y.place(one.ys[i], bottom, Svg.TOP)).toArray();
      if (style != Style.DOTS) {
        svg.curve(xs, ys, colour);
      }
      if (style == Style.DOTS || shown.length <= MAX_MARKED_POINTS) {
        for (int i = 0; i < shown.length; i++) {
          svg.dot(
              xs[i],
              ys[i],
              colour,
              String.format(Locale.ROOT, "%s: %.4g", one.name, one.ys[shown[i]]));
        }
      }
    }
    return svg.finish(svg.legend(below + Svg.LINE, colours));
  }

  /** Draws a horizontal axis, and returns the height below it. */
  static double ticks(Svg svg, Axis axis, double left, double right, double top) {
    int longest = Svg.widthOf(axis.ticks().stream().map(Axis.Tick::text).toList(), 18);
    double room = (right - left) / Math.max(1, axis.ticks().size());
    boolean turned = longest + 4 > room;
    int every = (int) Math.ceil(14 / room);
    svg.line(left, top, right, top, Svg.MUTED);
    for (int i = 0; i < axis.ticks().size(); i += every) {
      double at = axis.place(axis.ticks().get(i).value(), left, right);
      String text = Svg.shortened(axis.ticks().get(i).text(), 18);
      svg.line(at, top, at, top + 4, Svg.MUTED);
      if (turned) {
        svg.turnedText(at, top + 9, 60, "end", Svg.MUTED, text);
      } else {
        svg.text(at, top + 14, "middle", Svg.MUTED, text);
      }
    }
    double titleAt = top + (turned ? 20 + 0.87 * longest : 32);
    svg.text((left + right) / 2, titleAt, "middle", Svg.MUTED, axis.title());
    return titleAt + 4;
  }
}
