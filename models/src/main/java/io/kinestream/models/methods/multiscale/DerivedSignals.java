package io.kinestream.models.methods.multiscale;

import io.kinestream.models.methods.common.SensorLayout;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Sensor;
import java.util.Arrays;
import java.util.List;

/**
 * The signals that the front end summarises, each in units of its deviation in training. In order:
 * the channels that do not depend on heading, the three components of each quaternion's tilt, each
 * triad's magnitude, and each triad's vertical component if gravity is known.
 */
final class DerivedSignals {
  /** Keeps cubes of any input finite. */
  private static final float LIMIT = 1e6f;

  /** Tilt is a unit vector, whose components vary by about a third. */
  private static final float TILT_GAIN = 3;

  private final int[] columns;
  private final float[] gains;
  private final int[][] quaternions;
  private final int[] axes;
  private final int[] sources;
  private final int[] verticals;
  private final int firstMagnitude;
  private final int count;

  DerivedSignals(SensorLayout device, float[] deviations) {
    columns = device.headingFreeColumns();
    gains = new float[columns.length];
    for (int i = 0; i < columns.length; i++) {
      gains[i] = 1 / deviations[columns[i]];
    }
    quaternions = device.quaternions().toArray(int[][]::new);
    axes =
        device.triads().stream()
            .flatMapToInt(triad -> Arrays.stream(triad.columns()))
            .map(column -> Arrays.binarySearch(columns, column))
            .toArray();
    sources = device.gravitySource();
    firstMagnitude = columns.length + 3 * quaternions.length;
    verticals = new int[sources.length];
    int next = firstMagnitude + sources.length;
    for (int triad = 0; triad < sources.length; triad++) {
      verticals[triad] = sources[triad] == SensorLayout.NONE ? magnitude(triad) : next++;
    }
    count = next;
  }

  /** Each channel's deviation. The axes of a triad share one, which keeps its geometry. */
  static float[] deviations(SensorLayout device, List<Segment> segments) {
    int width = device.channels().size();
    double[] means = new double[width];
    double[] squares = new double[width];
    long seen = 0;
    for (Segment segment : segments) {
      for (int row = 0; row < segment.frames().count(); row++) {
        double rate = 1.0 / ++seen;
        for (int column = 0; column < width; column++) {
          double difference = segment.frames().value(row, column) - means[column];
          means[column] += rate * difference;
          squares[column] += (1 - rate) * difference * difference;
        }
      }
    }
    for (Sensor triad : device.triads()) {
      double shared =
          Arrays.stream(triad.columns()).mapToDouble(column -> squares[column]).sum() / 3;
      Arrays.stream(triad.columns()).forEach(column -> squares[column] = shared);
    }
    float[] deviations = new float[width];
    for (int column = 0; column < width; column++) {
      float deviation = (float) Math.sqrt(squares[column] / seen);
      deviations[column] = deviation > 1e-20f ? deviation : 1;
    }
    return deviations;
  }

  int count() {
    return count;
  }

  int triads() {
    return sources.length;
  }

  int axis(int triad, int axis) {
    return axes[3 * triad + axis];
  }

  int magnitude(int triad) {
    return firstMagnitude + triad;
  }

  boolean feelsGravity(int triad) {
    return sources[triad] == triad;
  }

  /** The signal that best shows the rhythm of steps where a triad is worn. */
  int bounce(int triad) {
    return verticals[sources[triad] == SensorLayout.NONE ? triad : sources[triad]];
  }

  /** Writes every signal of one sample but the vertical components. */
  void derive(float[] samples, int offset, float[] signals) {
    for (int i = 0; i < columns.length; i++) {
      signals[i] = limited(samples[offset + columns[i]] * gains[i]);
    }
    int at = columns.length;
    for (int[] quaternion : quaternions) {
      double w = samples[offset + quaternion[0]];
      double x = samples[offset + quaternion[1]];
      double y = samples[offset + quaternion[2]];
      double z = samples[offset + quaternion[3]];
      // The last row of the rotation matrix: the world's vertical as the sensor sees it.
      double gain = TILT_GAIN / (w * w + x * x + y * y + z * z + 1e-12);
      signals[at++] = (float) (gain * 2 * (x * z - w * y));
      signals[at++] = (float) (gain * 2 * (y * z + w * x));
      signals[at++] = (float) (gain * (w * w - x * x - y * y + z * z));
    }
    for (int i = 0; i < axes.length; i += 3) {
      signals[at++] = length(signals[axes[i]], signals[axes[i + 1]], signals[axes[i + 2]]);
    }
  }

  /** Writes the vertical components, given for each triad the unit vector of its recent mean. */
  void project(float[] signals, float[] directions, int offset) {
    for (int triad = 0; triad < sources.length; triad++) {
      if (sources[triad] != SensorLayout.NONE) {
        int up = offset + 3 * sources[triad];
        signals[verticals[triad]] =
            signals[axis(triad, 0)] * directions[up]
                + signals[axis(triad, 1)] * directions[up + 1]
                + signals[axis(triad, 2)] * directions[up + 2];
      }
    }
  }

  static float length(float x, float y, float z) {
    return (float) Math.sqrt(x * x + y * y + z * z);
  }

  private static float limited(float value) {
    return value > LIMIT ? LIMIT : value < -LIMIT ? -LIMIT : value;
  }
}
