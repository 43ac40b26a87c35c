package io.kinestream.evaluation.units;

import io.kinestream.evaluation.chart.StateTraceChart;
import io.kinestream.models.math.hmm.Moments;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some strides or bouts of one activity on a common time axis, with each window's unit in colour.
 */
final class AlignmentPlot {
  private static final int SEQUENCES = 20;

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

  AlignmentPlot(Schema schema, int label, UnitModel model) {
    this.schema = schema;
    activity = schema.labels().get(label);
    units = model.unitsOf(label);
    cyclic = model.isCyclic(label);
  }

  void add(UnitModel.Bout bout, int[] path) {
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
  String draw(@Nullable String name) {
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
    String piece = strides.isEmpty() ? "bout" : "stride";
    return StateTraceChart.draw(
            activity
                + ": "
                + shown.size()
                + " "
                + piece
                + "s drawn at random, aligned by the model",
            "time in the " + piece,
            schema.channels().get(channel),
            units,
            shown.stream()
                .map(
                    points ->
                        new StateTraceChart.Trace(
                            points.stream().mapToDouble(point -> point.value(channel)).toArray(),
                            points.stream().mapToInt(Point::state).toArray()))
                .toList())
        .write();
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
}
