package io.kinestream.models.methods.common;

import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.spi.plan.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Makes a recording look as if another device had made it, attached in another way. Each amount is
 * the deviation of a normal draw that holds for the whole recording. Amounts in g are shares of the
 * accelerometer's norm, so they suit any unit.
 *
 * @param miscalibration each accelerometer axis's offset in g, and twice its error of gain; also a
 *     gyroscope's bias as a share of its deviation
 * @param motion the logarithm of a factor on an accelerometer's movement about its slow mean
 * @param distortion each entry of a matrix that is added to that factor, and mixes the axes
 * @param smoothing the pole of a first-order filter, which sharpens if it is negative
 * @param noise the deviation, in g, of white noise on an accelerometer
 * @param unsteadiness how much the pace and the strength of movement waver within seconds
 * @param sensorLoss the chance that sensors are lost
 */
public record DeviceVariation(
    double miscalibration,
    double motion,
    double distortion,
    double smoothing,
    double noise,
    double unsteadiness,
    double sensorLoss) {
  private static final double SLOW_MEAN_SECONDS = 2;

  /** An unsteady pace or strength holds for about a step. */
  private static final double WAVER_SECONDS = 0.6;

  /** The share of losses that begin during the recording rather than before it. */
  private static final double LATE_LOSSES = 0.25;

  public static DeviceVariation read(Settings settings) {
    return new DeviceVariation(
        settings.number("miscalibration", 0, 0, 0.5),
        settings.number("motion_spread", 0, 0, 1),
        settings.number("distortion", 0, 0, 1),
        settings.number("smoothing", 0, 0, 0.5),
        settings.number("noise", 0, 0, 0.5),
        settings.number("unsteadiness", 0, 0, 0.3),
        settings.number("sensor_loss", 0, 0, 1));
  }

  /**
   * Varies samples in place.
   *
   * @param means each channel's mean in training, which is what a lost channel reads as
   */
  public void vary(
      Frames samples, SensorLayout layout, float[] means, double rateHz, SplittableRandom random) {
    if (unsteadiness > 0) {
      waver(samples, layout, rateHz, random);
    }
    for (int triad = 0; triad < layout.triads().size(); triad++) {
      Sensor sensor = layout.triads().get(triad);
      if (layout.gravitySource()[triad] == triad
          && miscalibration + motion + distortion + smoothing + noise + unsteadiness > 0) {
        varyAccelerometer(samples, sensor.columns(), rateHz, random);
      } else if (sensor.kind() == Channel.Kind.GYROSCOPE && miscalibration > 0) {
        addBias(samples, sensor.columns(), random);
      }
    }
    if (sensorLoss > 0 && random.nextDouble() < sensorLoss) {
      int from = random.nextDouble() < LATE_LOSSES ? random.nextInt(samples.count()) : 0;
      for (int column : lostColumns(layout, random)) {
        for (int row = from; row < samples.count(); row++) {
          samples.values()[row * samples.width() + column] = means[column];
        }
      }
    }
  }

  private void varyAccelerometer(
      Frames samples, int[] columns, double rateHz, SplittableRandom random) {
    double norm = norm(samples, columns);
    double factor = Math.exp(motion * random.nextGaussian());
    double pole = Math.max(-0.3, Math.min(0.7, smoothing * (0.5 + random.nextGaussian())));
    // Noise is uniform, which is cheap to draw, and this is its half-width.
    double hiss = Math.sqrt(3) * norm * noise * Math.abs(random.nextGaussian());
    double[] mixing = new double[9];
    Arrays.setAll(
        mixing, i -> factor * ((i % 4 == 0 ? 1 : 0) + distortion * random.nextGaussian()));
    double[] gains = new double[3];
    double[] offsets = new double[3];
    Arrays.setAll(gains, axis -> 1 + miscalibration / 2 * random.nextGaussian());
    Arrays.setAll(offsets, axis -> norm * miscalibration * random.nextGaussian());
    double[] slow = new double[3];
    double[] movement = new double[3];
    float[] values = samples.values();
    double wavering = 2 * unsteadiness * Math.abs(random.nextGaussian());
    int span = (int) Math.max(1, WAVER_SECONDS * rateHz);
    double strength = 1;
    double slope = 0;
    for (int row = 0; row < samples.count(); row++) {
      if (wavering > 0 && row % span == 0) {
        slope = (Math.exp(wavering * random.nextGaussian()) - strength) / span;
      }
      strength += slope;
      int at = row * samples.width();
      double rate = 1 / Math.min(row + 1, Math.max(1, SLOW_MEAN_SECONDS * rateHz));
      for (int axis = 0; axis < 3; axis++) {
        double value = values[at + columns[axis]];
        slow[axis] += rate * (value - slow[axis]);
        movement[axis] = pole * movement[axis] + (1 - pole) * strength * (value - slow[axis]);
      }
      for (int axis = 0; axis < 3; axis++) {
        double value =
            slow[axis]
                + mixing[3 * axis] * movement[0]
                + mixing[3 * axis + 1] * movement[1]
                + mixing[3 * axis + 2] * movement[2];
        values[at + columns[axis]] =
            (float)
                (gains[axis] * value
                    + offsets[axis]
                    + (hiss == 0 ? 0 : hiss * (2 * random.nextDouble() - 1)));
      }
    }
  }

  /** Reads the three-axis sensors a little early or late, by an amount that wanders. */
  private void waver(Frames samples, SensorLayout layout, double rateHz, SplittableRandom random) {
    double size = unsteadiness * Math.abs(random.nextGaussian());
    int span = (int) Math.max(1, WAVER_SECONDS * rateHz);
    int width = samples.width();
    float[] source = samples.values().clone();
    int[] columns =
        layout.triads().stream().flatMapToInt(triad -> Arrays.stream(triad.columns())).toArray();
    double shift = 0;
    double pace = 0;
    for (int row = 0; row < samples.count(); row++) {
      if (row % span == 0) {
        pace = size * random.nextGaussian() - shift / span / 2;
      }
      shift += pace;
      double position = Math.max(0, Math.min(samples.count() - 1, row + shift));
      int before = (int) position;
      int after = Math.min(before + 1, samples.count() - 1);
      float share = (float) (position - before);
      for (int column : columns) {
        samples.values()[row * width + column] =
            (1 - share) * source[before * width + column] + share * source[after * width + column];
      }
    }
  }

  private void addBias(Frames samples, int[] columns, SplittableRandom random) {
    double size = miscalibration * norm(samples, columns) / Math.sqrt(3);
    for (int column : columns) {
      float bias = (float) (size * random.nextGaussian());
      for (int row = 0; row < samples.count(); row++) {
        samples.values()[row * samples.width() + column] += bias;
      }
    }
  }

  /** One sensor or all of its kind, equally often. One accelerometer always stays. */
  private static int[] lostColumns(SensorLayout layout, SplittableRandom random) {
    List<Channel> channels = layout.channels().stream().map(Channel::of).toList();
    List<Channel> kept =
        layout.triads().stream()
            .map(Sensor::first)
            .filter(first -> first.kind() == Channel.Kind.ACCELEROMETER)
            .toList();
    String spared =
        (kept.isEmpty() ? channels.get(0) : kept.get(random.nextInt(kept.size()))).sensor();
    List<Channel> candidates =
        channels.stream().filter(channel -> !channel.sensor().equals(spared)).toList();
    if (candidates.isEmpty()) {
      return new int[0];
    }
    Channel lost = candidates.get(random.nextInt(candidates.size()));
    boolean wholeKind = lost.kind() != Channel.Kind.ACCELEROMETER && random.nextBoolean();
    return candidates.stream()
        .filter(
            channel ->
                wholeKind ? channel.kind() == lost.kind() : channel.sensor().equals(lost.sensor()))
        .mapToInt(channels::indexOf)
        .toArray();
  }

  /** The root of the mean squared norm. */
  private static double norm(Frames samples, int[] columns) {
    double squares = 0;
    for (int row = 0; row < samples.count(); row++) {
      for (int column : columns) {
        squares += (double) samples.value(row, column) * samples.value(row, column);
      }
    }
    return Math.sqrt(squares / samples.count());
  }
}
