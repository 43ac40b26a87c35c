package io.kinestream.gateway.formats;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The readings of one three-axis sensor in one message, in order of time and each time once. */
final class AxisSeries {
  /** One reading. A value that is not known is NaN. */
  record Point(long timeMicros, double x, double y, double z) {
    Point times(double factor) {
      return new Point(timeMicros, factor * x, factor * y, factor * z);
    }

    Point plus(Point other) {
      return new Point(timeMicros, x + other.x, y + other.y, z + other.z);
    }

    double norm() {
      return Math.sqrt(x * x + y * y + z * z);
    }
  }

  /** How far from a reading its value still stands for the sensor. */
  private static final long REACH_MICROS = 250_000;

  private final NavigableMap<Long, Point> points = new TreeMap<>();

  void add(Point point) {
    points.putIfAbsent(point.timeMicros, point);
  }

  boolean isEmpty() {
    return points.isEmpty();
  }

  List<Point> points() {
    return List.copyOf(points.values());
  }

  /**
   * The value at another sensor's time: between the two readings around it, or the one beside it.
   */
  Point at(long timeMicros) {
    Point before = near(points.floorEntry(timeMicros), timeMicros);
    Point after = near(points.ceilingEntry(timeMicros), timeMicros);
    if (before == null) {
      return after != null ? after : new Point(timeMicros, Double.NaN, Double.NaN, Double.NaN);
    }
    if (after == null || after.timeMicros == before.timeMicros) {
      return before;
    }
    double share =
        (double) (timeMicros - before.timeMicros) / (after.timeMicros - before.timeMicros);
    return before.times(1 - share).plus(after.times(share));
  }

  private static @Nullable Point near(Map.@Nullable Entry<Long, Point> entry, long timeMicros) {
    return entry != null && Math.abs(entry.getKey() - timeMicros) <= REACH_MICROS
        ? entry.getValue()
        : null;
  }
}
