package io.kinestream.evaluation.chart;

import io.kinestream.web.markup.Tag;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Horizontal bars from zero, in a group for each category. */
public final class BarChart {
  private static final int WIDTH = 560;
  private static final int BAR = 13;
  private static final int GAP = 9;
  private static final int MAX_NAME = 24;

  /** A value for each category, none of them negative. One that is NaN gets no bar. */
  public record Bars(String name, double[] values) {}

  private BarChart() {}

  public static Tag draw(
      String title, String valueTitle, List<String> categories, List<Bars> series) {
    Svg svg = new Svg(WIDTH, title);
    Axis x =
        Axis.covering(
            valueTitle,
            DoubleStream.concat(
                DoubleStream.of(0),
                series.stream().flatMapToDouble(bars -> Arrays.stream(bars.values))));
    double left = Svg.EDGE + 8.0 + Svg.widthOf(categories, MAX_NAME);
    double right = WIDTH - 4.0 * Svg.EDGE;
    double group = (double) series.size() * BAR + GAP;
    double bottom = Svg.TOP + categories.size() * group;
    for (Axis.Tick tick : x.ticks()) {
      double at = x.place(tick.value(), left, right);
      svg.line(at, Svg.TOP, at, bottom, Svg.RULE);
    }
    for (int row = 0; row < categories.size(); row++) {
      double top = Svg.TOP + row * group;
      svg.text(
          left - 6, top + group / 2, "end", Svg.INK, Svg.shortened(categories.get(row), MAX_NAME));
      for (int i = 0; i < series.size(); i++) {
        double value = series.get(i).values[row];
        double y = top + GAP / 2.0 + i * BAR;
        double end = Double.isNaN(value) ? left : x.place(value, left, right);
        svg.box(left, y, end - left, BAR - 1, Svg.colour(i), "");
        svg.text(
            end + 4,
            y + BAR / 2.0,
            "start",
            Svg.MUTED,
            Double.isNaN(value) ? "none" : Long.toString(Math.round(value)));
      }
    }
    Map<String, String> colours = new LinkedHashMap<>();
    series.forEach(bars -> colours.put(bars.name, Svg.colour(colours.size())));
    return svg.finish(svg.legend(LineChart.ticks(svg, x, left, right, bottom) + Svg.LINE, colours));
  }
}
