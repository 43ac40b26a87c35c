package io.kinestream.evaluation.units;

import io.kinestream.evaluation.chart.Axis;
import io.kinestream.evaluation.chart.Markup;
import io.kinestream.models.math.hmm.Moments;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some strides or bouts of one activity on a common time axis, with each window's unit in colour.
 */
public final class AlignmentPlot {
  private static final int SEQUENCES = 20;
  private static final int MAX_POINTS = 100;
  private static final int LEFT = 76;
  private static final int RIGHT = 600;
  private static final int TOP = 40;
  private static final int BOTTOM = 310;
  private static final int LINE = 20;
  private static final List<String> COLOURS =
      List.of(
          "#c62f3b", "#e8862a", "#8d5cc2", "#2f9e63", "#2563b8", "#1aa6b8", "#8a6239", "#d55e9b",
          "#6b7280");

  private final Schema schema;
  private final String activity;
  private final List<String> units;
  private final boolean cyclic;
  private final List<List<Point>> bouts = new ArrayList<>();
  private final List<List<Point>> strides = new ArrayList<>();

  /** A window's state and its newest sample. */
  private record Point(int state, Frames samples, int row) {
    double value(int channel) {
      return samples.value(row, channel);
    }
  }

  public AlignmentPlot(Schema schema, int label, UnitModel model) {
    this.schema = schema;
    activity = schema.labels().get(label);
    units = model.unitsOf(label);
    cyclic = model.isCyclic(label);
  }

  public void add(UnitModel.Bout bout, int[] path) {
    Frames samples = bout.samples().frames();
    List<Point> points =
        IntStream.range(0, path.length)
            .mapToObj(
                i ->
                    new Point(
                        path[i],
                        samples,
                        Arrays.binarySearch(
                            samples.timesMicros(), 0, samples.count(), bout.timesMicros()[i])))
            .toList();
    bouts.add(points);
    int[] starts =
        IntStream.range(1, path.length).filter(i -> cyclic && path[i] < path[i - 1]).toArray();
    for (int i = 1; i < starts.length; i++) {
      strides.add(points.subList(starts[i - 1], starts[i]));
    }
  }

  /** Draws a channel as SVG; with none named, the one that tells the units apart best. */
  public String draw(@Nullable String name) {
    List<List<Point>> all = new ArrayList<>(strides.isEmpty() ? bouts : strides);
    Collections.shuffle(all, new Random(1));
    List<List<Point>> shown = all.subList(0, Math.min(SEQUENCES, all.size()));
    int channel =
        name != null
            ? schema.channels().indexOf(name)
            : IntStream.range(0, schema.width())
                .boxed()
                .max(Comparator.comparingDouble(this::contrast))
                .orElseThrow();
    Axis y =
        Axis.covering(
            schema.channels().get(channel),
            shown.stream().flatMap(List::stream).mapToDouble(point -> point.value(channel)));
    String piece = strides.isEmpty() ? "bout" : "stride";
    StringBuilder svg = new StringBuilder();
    text(
        svg,
        LEFT,
        20,
        "start",
        activity + ": " + shown.size() + " " + piece + "s drawn at random, aligned by the model");
    for (Axis.Tick tick : y.ticks()) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<path d=\"M%d %.1fH%d\" stroke=\"#e3e7ed\"/>",
              LEFT,
              height(y, tick.value()),
              RIGHT));
      text(svg, LEFT - 8, height(y, tick.value()), "end", tick.text());
    }
    for (int percent = 0; percent <= 100; percent += 20) {
      text(svg, LEFT + (RIGHT - LEFT) * percent / 100.0, BOTTOM + 16, "middle", percent + "%");
    }
    text(svg, (LEFT + RIGHT) / 2.0, BOTTOM + 36, "middle", "time in the " + piece);
    svg.append("<g transform=\"rotate(-90)\">");
    text(svg, -(TOP + BOTTOM) / 2.0, 14, "middle", y.title());
    svg.append("</g>");
    StringBuilder dots = new StringBuilder();
    for (List<Point> points : shown) {
      svg.append("<polyline fill=\"none\" stroke=\"#c9d1dc\" points=\"");
      for (int i = 0; i < points.size(); i += 1 + points.size() / MAX_POINTS) {
        double x = LEFT + (RIGHT - LEFT) * (i + 0.5) / points.size();
        double at = height(y, points.get(i).value(channel));
        svg.append(String.format(Locale.ROOT, "%.1f,%.1f ", x, at));
        dot(dots, x, at, points.get(i).state());
      }
      svg.append("\"/>");
    }
    for (int state = 0; state < units.size(); state++) {
      dot(dots, RIGHT + 24, TOP + LINE * state, state);
      text(svg, RIGHT + 34, TOP + LINE * state, "start", units.get(state));
    }
    return String.format(
        Locale.ROOT,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$d\" height=\"%2$d\" viewBox=\"0 0 %1$d %2$d\" font-family=\"system-ui, Helvetica, Arial, sans-serif\" font-size=\"12\"><rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>%3$s%4$s</svg>%n",
        RIGHT + 50 + 7 * units.stream().mapToInt(String::length).max().orElse(0),
        Math.max(BOTTOM + 50, TOP + LINE * units.size()),
        svg,
        dots);
  }

  /** The share of a channel's variance that lies between the units. */
  private double contrast(int channel) {
    Moments all = new Moments(1);
    List<Moments> byState = Stream.generate(() -> new Moments(1)).limit(units.size()).toList();
    for (List<Point> points : bouts) {
      for (Point point : points) {
        int offset = point.row() * schema.width() + channel;
        all.add(point.samples().values(), offset, 1);
        byState.get(point.state()).add(point.samples().values(), offset, 1);
      }
    }
    double within =
        byState.stream().mapToDouble(state -> state.weight() * state.variance(0)).sum()
            / all.weight();
    return all.variance(0) > 0 ? 1 - within / all.variance(0) : -1;
  }

  private static double height(Axis axis, double value) {
    return BOTTOM - (value - axis.low()) / (axis.high() - axis.low()) * (BOTTOM - TOP);
  }

  private static void dot(StringBuilder svg, double x, double y, int state) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" fill=\"%s\"/>",
            x,
            y,
            COLOURS.get(state % COLOURS.size())));
  }

  private static void text(StringBuilder svg, double x, double y, String anchor, String text) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" fill=\"#1f2937\">%s</text>",
            x,
            y + 4,
            anchor,
            Markup.escape(text)));
  }
}
