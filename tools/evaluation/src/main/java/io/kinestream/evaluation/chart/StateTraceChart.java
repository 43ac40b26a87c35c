package io.kinestream.evaluation.chart;

import io.kinestream.web.markup.Tag;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Signals stretched to one length and drawn over each other, with each point's state in colour. */
public final class StateTraceChart {
  private static final int MAX_POINTS = 100;
  private static final int WIDTH = 640;
  private static final int LEFT = 76;
  private static final int RIGHT = WIDTH - 28;
  private static final int BOTTOM = 310;
  private static final String TRACE = "#c9d1dc";

  /** A signal's values, and for each the index of its state. */
  public record Trace(double[] values, int[] states) {}

  private StateTraceChart() {}

  /** Returns the chart as SVG. */
  public static Tag draw(
      String title, String timeTitle, String valueTitle, List<String> states, List<Trace> traces) {
    Svg svg = new Svg(WIDTH, title);
    Axis y =
        Axis.covering(
            valueTitle, traces.stream().flatMapToDouble(trace -> Arrays.stream(trace.values)));
    for (Axis.Tick tick : y.ticks()) {
      double at = y.place(tick.value(), BOTTOM, Svg.TOP);
      svg.line(LEFT, at, RIGHT, at, Svg.RULE);
      svg.text(LEFT - 8, at, "end", Svg.MUTED, tick.text());
    }
    for (int percent = 0; percent <= 100; percent += 20) {
      svg.text(
          LEFT + (RIGHT - LEFT) * percent / 100.0, BOTTOM + 16, "middle", Svg.MUTED, percent + "%");
    }
    svg.text((LEFT + RIGHT) / 2.0, BOTTOM + 36, "middle", Svg.INK, timeTitle);
    svg.turnedText(14, (Svg.TOP + BOTTOM) / 2.0, 90, "middle", Svg.INK, valueTitle);
    // All lines come first, so that none crosses a dot.
    for (Trace trace : traces) {
      svg.curve(
          shown(trace).mapToDouble(i -> across(trace, i)).toArray(),
          shown(trace).mapToDouble(i -> y.place(trace.values[i], BOTTOM, Svg.TOP)).toArray(),
          TRACE);
    }
    for (Trace trace : traces) {
      for (int i : shown(trace).toArray()) {
        int state = trace.states[i];
        svg.dot(
            across(trace, i),
            y.place(trace.values[i], BOTTOM, Svg.TOP),
            Svg.colour(state),
            states.get(state));
      }
    }
    Map<String, String> colours = new LinkedHashMap<>();
    for (int state = 0; state < states.size(); state++) {
      colours.put(states.get(state), Svg.colour(state));
    }
    return svg.finish(svg.legend(BOTTOM + 60, colours));
  }

  private static IntStream shown(Trace trace) {
    int length = trace.values.length;
    return IntStream.iterate(0, i -> i < length, i -> i + 1 + length / MAX_POINTS);
  }

  private static double across(Trace trace, int index) {
    return LEFT + (RIGHT - LEFT) * (index + 0.5) / trace.values.length;
  }
}
