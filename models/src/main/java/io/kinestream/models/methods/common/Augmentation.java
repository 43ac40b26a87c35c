package io.kinestream.models.methods.common;

import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.spi.plan.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.complex.Quaternion;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Makes a recording look as if another wearer had made it. Each amount is the deviation of a normal
 * draw that holds for the whole recording.
 *
 * @param rotationDegrees about each axis, of the sensors in one case together
 * @param gain the logarithm of a factor on each gyroscope and EMG channel
 * @param tempo the logarithm of a factor on the speed of everything
 */
public record Augmentation(double rotationDegrees, double gain, double tempo) {
  public static Augmentation read(Settings settings) {
    return new Augmentation(
        settings.number("rotation_degrees", 10, 0, 180),
        settings.number("gain_spread", 0.3, 0, 2),
        settings.number("tempo_spread", 0.1, 0, 0.5));
  }

  /** The same variation at the recorded speed. */
  public Augmentation unstretched() {
    return new Augmentation(rotationDegrees, gain, 0);
  }

  /** A varied copy of some rows of a segment, with a clock of its own. */
  public Segment vary(
      Segment segment,
      int from,
      int to,
      SensorLayout device,
      double rateHz,
      SplittableRandom random) {
    Segment varied =
        resample(segment, from, to, device, rateHz, Math.exp(tempo * random.nextGaussian()));
    Frames samples = varied.frames();
    List<Rotation> turns = device.triads().stream().map(triad -> turn(random)).toList();
    for (int triad = 0; triad < turns.size(); triad++) {
      Sensor sensor = device.triads().get(triad);
      double[][] matrix = turns.get(device.housing(triad)).getMatrix();
      if (sensor.kind() == Channel.Kind.GYROSCOPE) {
        // A gyroscope's mean is its bias, which neither turns nor grows.
        double[] bias =
            Arrays.stream(sensor.columns()).mapToDouble(column -> mean(samples, column)).toArray();
        rotate(samples, sensor.columns(), matrix, factor(random), bias);
      } else if (rotationDegrees > 0) {
        rotate(samples, sensor.columns(), matrix, 1, new double[3]);
      }
    }
    device.quaternions().forEach(columns -> remount(samples, columns, turn(random)));
    for (int column = 0; column < samples.width(); column++) {
      if (Channel.of(device.channels().get(column)).kind() == Channel.Kind.EMG) {
        amplify(samples, column, factor(random));
      }
    }
    return varied;
  }

  private double factor(SplittableRandom random) {
    return Math.exp(gain * random.nextGaussian());
  }

  private Rotation turn(SplittableRandom random) {
    Vector3D axis =
        new Vector3D(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    return new Rotation(
        axis, Math.toRadians(rotationDegrees) * axis.getNorm(), RotationConvention.VECTOR_OPERATOR);
  }

  /** Only triads are interpolated: that would damp EMG, and break an angle where it wraps. */
  private static Segment resample(
      Segment segment, int from, int to, SensorLayout device, double rateHz, double step) {
    int width = segment.frames().width();
    int count = (int) ((to - from - 1) / step) + 1;
    int[] smooth =
        device.triads().stream().flatMapToInt(triad -> Arrays.stream(triad.columns())).toArray();
    float[] source = segment.frames().values();
    float[] values = new float[count * width];
    long[] times = new long[count];
    int[] labels = new int[count];
    for (int row = 0; row < count; row++) {
      double position = from + row * step;
      int before = (int) position;
      int after = Math.min(before + 1, to - 1);
      float share = (float) (position - before);
      System.arraycopy(source, before * width, values, row * width, width);
      for (int column : smooth) {
        values[row * width + column] +=
            share * (source[after * width + column] - source[before * width + column]);
      }
      times[row] = (long) (row * 1e6 / rateHz);
      labels[row] = segment.labels()[share < 0.5f ? before : after];
    }
    return new Segment(
        segment.stream(), new Frames(width, count, times, new short[count], values), labels);
  }

  private static void rotate(
      Frames samples, int[] columns, double[][] matrix, double factor, double[] centre) {
    float[] values = samples.values();
    for (int at = 0; at < values.length; at += samples.width()) {
      double x = factor * (values[at + columns[0]] - centre[0]);
      double y = factor * (values[at + columns[1]] - centre[1]);
      double z = factor * (values[at + columns[2]] - centre[2]);
      for (int axis = 0; axis < 3; axis++) {
        double[] row = matrix[axis];
        values[at + columns[axis]] = (float) (centre[axis] + row[0] * x + row[1] * y + row[2] * z);
      }
    }
  }

  private static void remount(Frames samples, int[] columns, Rotation turn) {
    Quaternion mounting = new Quaternion(turn.getQ0(), turn.getQ1(), turn.getQ2(), turn.getQ3());
    float[] values = samples.values();
    for (int at = 0; at < values.length; at += samples.width()) {
      Quaternion turned =
          new Quaternion(
                  values[at + columns[0]],
                  values[at + columns[1]],
                  values[at + columns[2]],
                  values[at + columns[3]])
              .multiply(mounting);
      values[at + columns[0]] = (float) turned.getQ0();
      values[at + columns[1]] = (float) turned.getQ1();
      values[at + columns[2]] = (float) turned.getQ2();
      values[at + columns[3]] = (float) turned.getQ3();
    }
  }

  private static void amplify(Frames samples, int column, double factor) {
    double centre = mean(samples, column);
    float[] values = samples.values();
    for (int at = column; at < values.length; at += samples.width()) {
      values[at] = (float) (centre + factor * (values[at] - centre));
    }
  }

  private static double mean(Frames samples, int column) {
    double sum = 0;
    for (int row = 0; row < samples.count(); row++) {
      sum += samples.value(row, column);
    }
    return sum / samples.count();
  }
}
