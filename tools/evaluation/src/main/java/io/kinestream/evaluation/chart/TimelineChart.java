package io.kinestream.evaluation.chart;

import io.kinestream.models.signal.LabelTrack;
import io.kinestream.web.markup.Tag;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** Labels against live answers over the time of some recordings. */
public final class TimelineChart {
  private static final int WIDTH = 1080;
  private static final int LEFT = 72;
  private static final int COLUMNS = WIDTH - LEFT - 2 * Svg.EDGE;
  private static final int BAND = 20;
  private static final String BLANK = "#f1f3f6";

  /** One recording. */
  public record Strip(
      String caption, long startMicros, long endMicros, LabelTrack labels, LabelTrack answers) {}

  private TimelineChart() {}

  /** Draws strips one below another. The order of {@code labels} decides their colours. */
  public static Tag draw(String title, List<String> labels, List<Strip> strips) {
    Svg svg = new Svg(WIDTH, title);
    Map<String, String> used = new TreeMap<>();
    UnaryOperator<String> colours =
        label ->
            label.isEmpty()
                ? BLANK
                : used.computeIfAbsent(
                    label,
                    name -> labels.contains(name) ? Svg.colour(labels.indexOf(name)) : "#c3c8d0");
    double y = Svg.TOP + 4;
    for (Strip strip : strips) {
      double span = (double) Math.max(1, strip.endMicros - strip.startMicros);
      IntToLongFunction time =
          column -> strip.startMicros + Math.round((column + 0.5) * span / COLUMNS);
      IntFunction<String> label = column -> strip.labels.at(time.applyAsLong(column));
      IntFunction<String> answer = column -> strip.answers.at(time.applyAsLong(column));
      svg.text(LEFT, y, "start", Svg.INK, Svg.shortened(strip.caption, 130));
      band(svg, y + 12, BAND, "Label", label, colours);
      band(svg, y + 14 + BAND, BAND, "Answer", answer, colours);
      band(
          svg,
          y + 16 + 2 * BAND,
          8,
          "Wrong",
          column ->
              label.apply(column).isEmpty() || label.apply(column).equals(answer.apply(column))
                  ? ""
                  : "wrong",
          wrong -> wrong.isEmpty() ? "#fff" : Svg.WRONG);
      List<Axis.Tick> ticks =
          Axis.covering("", DoubleStream.of(0, span / 1e6)).ticks().stream()
              .filter(tick -> tick.value() <= span / 1e6)
              .map(tick -> new Axis.Tick(tick.value(), tick.text() + " s"))
              .toList();
      y =
          LineChart.ticks(
                  svg, new Axis("", 0, span / 1e6, ticks), LEFT, LEFT + COLUMNS, y + 26 + 2 * BAND)
              + 4;
    }
    Map<String, String> legend = new LinkedHashMap<>(used);
    legend.put("(none)", BLANK);
    return svg.finish(svg.legend(y, legend));
  }

  private static void band(
      Svg svg,
      double top,
      int height,
      String name,
      IntFunction<String> values,
      UnaryOperator<String> colours) {
    svg.text(LEFT - 8, top + height / 2.0, "end", Svg.MUTED, name);
    int from = 0;
    for (int column = 1; column <= COLUMNS; column++) {
      String value = values.apply(from);
      if (column == COLUMNS || !values.apply(column).equals(value)) {
        svg.box(LEFT + from, top, column - from, height, colours.apply(value), value);
        from = column;
      }
    }
  }
}
