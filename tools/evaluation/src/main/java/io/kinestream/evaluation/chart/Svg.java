package io.kinestream.evaluation.chart;

import io.kinestream.web.markup.Tag;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A drawing on white, with a title at its top left. */
final class Svg {
  static final String INK = "#1f2937";
  static final String MUTED = "#5b6574";
  static final String RULE = "#e3e7ed";
  static final String WRONG = "#c62f3b";

  /** A generous mean width of a character, as text cannot be measured without a browser. */
  static final double CHARACTER = 7;

  static final int TOP = 40;
  static final int EDGE = 12;
  static final int LINE = 18;

  /** On a narrow page a drawing shrinks to this, and then scrolls. */
  private static final double LEAST_SCALE = 0.6;

  private static final List<String> COLOURS =
      List.of(
          "#2563b8", "#e8862a", "#2f9e63", "#8d5cc2", "#1aa6b8", "#d55e9b", "#8a6239", "#b5b82e",
          "#27346b", "#9cc3ee", "#f5c98c", "#a3d9a5", "#cdb4e8", "#0d5c52", "#f3b4cf", "#6b7280");

  private final int width;
  private final Tag svg;

  Svg(int width, String title) {
    this.width = width;
    svg =
        Tag.svg()
            .with("xmlns", "http://www.w3.org/2000/svg")
            .with("role", "img")
            .with("aria-label", title)
            .with("font-family", "system-ui, Helvetica, Arial, sans-serif")
            .with("font-size", 12);
    svg.add("rect").with("width", "100%").with("height", "100%").with("fill", "#fff");
    svg.add("text")
        .with("x", EDGE)
        .with("y", 22)
        .with("font-size", 13)
        .with("font-weight", 600)
        .with("fill", INK)
        .text(shortened(title, (int) ((width - 2 * EDGE) / (CHARACTER + 0.3))));
  }

  static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  /** A colour from white at 0 to dark blue at 1. */
  static String shade(double share) {
    return String.format(
        Locale.ROOT,
        "#%02x%02x%02x",
        Math.round(247 - 227 * share),
        Math.round(250 - 176 * share),
        Math.round(254 - 102 * share));
  }

  /**
   * Text with its middle cut out if it is too long, since names often differ only at their ends.
   */
  static String shortened(String text, int limit) {
    int[] points = text.codePoints().toArray();
    int tail = (limit - 1) / 2;
    return points.length <= limit
        ? text
        : new String(points, 0, limit - 1 - tail)
            + "…"
            + new String(points, points.length - tail, tail);
  }

  /** The room that the longest of some names needs once it is shortened to a limit. */
  static int widthOf(Collection<String> names, int limit) {
    return (int)
        (CHARACTER
            * names.stream().mapToInt(name -> Math.min(limit, name.length())).max().orElse(0));
  }

  /** Draws text whose {@code anchor} (start, middle or end) is at x, and whose middle is at y. */
  void text(double x, double y, String anchor, String colour, String text) {
    label(anchor, colour, text).with("x", tenths(x)).with("y", tenths(y + 4));
  }

  /** Draws text turned anticlockwise about its anchor. */
  void turnedText(double x, double y, int degrees, String anchor, String colour, String text) {
    label(anchor, colour, text)
        .withFormat("transform", "translate(%.1f %.1f) rotate(%d)", x, y, -degrees)
        .with("y", 4);
  }

  private Tag label(String anchor, String colour, String text) {
    return svg.add("text").with("text-anchor", anchor).with("fill", colour).text(text);
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    svg.add("path").withFormat("d", "M%.1f %.1fL%.1f %.1f", x1, y1, x2, y2).with("stroke", colour);
  }

  void curve(double[] xs, double[] ys, String colour) {
    String points =
        IntStream.range(0, xs.length)
            .mapToObj(i -> String.format(Locale.ROOT, "%.1f,%.1f", xs[i], ys[i]))
            .collect(Collectors.joining(" "));
    svg.add("polyline")
        .with("points", points)
        .with("fill", "none")
        .with("stroke", colour)
        .with("stroke-width", 2)
        .with("stroke-linejoin", "round");
  }

  void dot(double x, double y, String colour, String tip) {
    Tag dot = svg.add("circle").with("cx", tenths(x)).with("cy", tenths(y)).with("r", 4);
    dot.with("fill", colour).with("stroke", "#fff").add("title").text(tip);
  }

  void box(double x, double y, double boxWidth, double height, String colour, String tip) {
    Tag box =
        svg.add("rect")
            .with("x", tenths(x))
            .with("y", tenths(y))
            .with("width", tenths(boxWidth))
            .with("height", tenths(height))
            .with("fill", colour)
            .with("shape-rendering", "crispEdges");
    if (!tip.isEmpty()) {
      box.add("title").text(tip);
    }
  }

  /** Lists names beside their colours from a height down, and returns the height below them. */
  double legend(double top, Map<String, String> colours) {
    double x = EDGE;
    double y = top;
    for (Map.Entry<String, String> entry : colours.entrySet()) {
      String name = shortened(entry.getKey(), (int) ((width - 2 * EDGE - 16) / CHARACTER));
      double needed = 16 + CHARACTER * name.length();
      if (x > EDGE && x + needed > width - EDGE) {
        x = EDGE;
        y += LINE;
      }
      box(x, y - 5, 10, 10, entry.getValue(), "");
      text(x + 15, y, "start", INK, name);
      x += needed + 12;
    }
    return y + LINE / 2.0;
  }

  Tag finish(double bottom) {
    int height = (int) bottom + EDGE;
    return svg.with("width", width)
        .with("height", height)
        .withFormat("viewBox", "0 0 %d %d", width, height)
        .withFormat("style", "min-width:%dpx", (int) (LEAST_SCALE * width));
  }

  private static String tenths(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }
}
