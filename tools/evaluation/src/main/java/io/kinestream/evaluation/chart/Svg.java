package io.kinestream.evaluation.chart;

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

  private static final List<String> COLOURS =
      List.of(
          "#2563b8", "#e8862a", "#2f9e63", "#8d5cc2", "#1aa6b8", "#d55e9b", "#8a6239", "#b5b82e",
          "#27346b", "#9cc3ee", "#f5c98c", "#a3d9a5", "#cdb4e8", "#0d5c52", "#f3b4cf", "#6b7280");

  private final int width;
  private final String title;
  private final StringBuilder body = new StringBuilder();

  Svg(int width, String title) {
    this.width = width;
    this.title = title;
    body.append("<text x=\"")
        .append(EDGE)
        .append("\" y=\"22\" font-size=\"13\" font-weight=\"600\" fill=\"")
        .append(INK)
        .append("\">")
        .append(Markup.escape(shortened(title, (int) ((width - 2 * EDGE) / (CHARACTER + 0.3)))))
        .append("</text>");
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
    add(
        "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" fill=\"%s\">%s</text>",
        x, y + 4, anchor, colour, Markup.escape(text));
  }

  /** Draws text turned anticlockwise about its anchor. */
  void turnedText(double x, double y, int degrees, String anchor, String colour, String text) {
    add(
        "<text transform=\"translate(%.1f %.1f) rotate(%d)\" y=\"4\" text-anchor=\"%s\" fill=\"%s\">%s</text>",
        x, y, -degrees, anchor, colour, Markup.escape(text));
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    add("<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>", x1, y1, x2, y2, colour);
  }

  void curve(double[] xs, double[] ys, String colour) {
    String points =
        IntStream.range(0, xs.length)
            .mapToObj(i -> String.format(Locale.ROOT, "%.1f,%.1f", xs[i], ys[i]))
            .collect(Collectors.joining(" "));
    add(
        "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"2\" stroke-linejoin=\"round\"/>",
        points, colour);
  }

  void dot(double x, double y, String colour, String tip) {
    add(
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4\" fill=\"%s\" stroke=\"#fff\"><title>%s</title></circle>",
        x, y, colour, Markup.escape(tip));
  }

  void box(double x, double y, double boxWidth, double height, String colour, String tip) {
    add(
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" shape-rendering=\"crispEdges\"%s",
        x,
        y,
        boxWidth,
        height,
        colour,
        tip.isEmpty() ? "/>" : "><title>" + Markup.escape(tip) + "</title></rect>");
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

  String finish(double bottom) {
    int height = (int) bottom + EDGE;
    return String.format(
        Locale.ROOT,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$d\" height=\"%2$d\" viewBox=\"0 0 %1$d %2$d\" role=\"img\" aria-label=\"%3$s\""
            + " font-family=\"system-ui, Helvetica, Arial, sans-serif\" font-size=\"12\"><rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>%4$s</svg>",
        width,
        height,
        Markup.escape(title),
        body);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void add(String format, Object... values) {
    body.append(String.format(Locale.ROOT, format, values));
  }
}
