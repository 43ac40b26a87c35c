package io.kinestream.evaluation.disturb;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Quaternion;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Affine maps of the values of some channels. */
final class SensorErrors {
  private static final double GAIN_DEVIATION = 0.02;
  private static final double OFFSET_DEVIATION_G = 0.04;
  private static final double BIAS_DEVIATION_RAD_PER_S = 0.02;

  /** The channels become {@code matrix} times themselves, plus {@code offset}. */
  private record Affine(List<String> channels, double[][] matrix, double offset) {}

  private final List<Affine> maps = new ArrayList<>();

  private SensorErrors() {}

  /** One rotation for all the sensors at one place on the body. */
  static SensorErrors turning(List<String> channels, SplittableRandom random) {
    SensorErrors errors = new SensorErrors();
    Map<String, Quaternion> turns = new HashMap<>();
    Function<Sensor, Quaternion> turnOf =
        sensor ->
            turns.computeIfAbsent(
                sensor.first().side() + sensor.first().place(),
                // A normal vector has a uniform direction, and so gives a uniform rotation.
                device ->
                    new Quaternion(
                            random.nextGaussian(),
                            random.nextGaussian(),
                            random.nextGaussian(),
                            random.nextGaussian())
                        .normalize());
    for (Sensor sensor : Sensor.triads(channels)) {
      if (sensor.kind() != Channel.Kind.OTHER) {
        Quaternion turn = turnOf.apply(sensor);
        errors.addLinear(
            sensor, channels, vector -> turn.multiply(vector).multiply(turn.getConjugate()));
      }
    }
    for (Sensor sensor : Sensor.quaternions(channels)) {
      Quaternion turn = turnOf.apply(sensor);
      errors.addLinear(sensor, channels, orientation -> orientation.multiply(turn.getConjugate()));
    }
    return errors;
  }

  /** Finds a linear map's matrix from what it does to each axis, in the order x, y, z, w. */
  private void addLinear(Sensor sensor, List<String> channels, UnaryOperator<Quaternion> map) {
    List<Quaternion> axes = List.of(Quaternion.I, Quaternion.J, Quaternion.K, Quaternion.IDENTITY);
    int size = sensor.columns().length;
    double[][] matrix = new double[size][size];
    for (int to = 0; to < size; to++) {
      for (int from = 0; from < size; from++) {
        matrix[to][from] = map.apply(axes.get(from)).dotProduct(axes.get(to));
      }
    }
    maps.add(
        new Affine(Arrays.stream(sensor.columns()).mapToObj(channels::get).toList(), matrix, 0));
  }

  static SensorErrors losingGyroscopes(List<String> channels) {
    SensorErrors errors = new SensorErrors();
    channels.stream()
        .filter(name -> Channel.of(name).kind() == Channel.Kind.GYROSCOPE)
        .forEach(name -> errors.addScalar(name, 1, Double.NaN));
    return errors;
  }

  static SensorErrors miscalibrating(
      List<String> channels, List<Packet> packets, SplittableRandom random) {
    SensorErrors errors = new SensorErrors();
    for (String name : channels) {
      Channel channel = Channel.of(name);
      if (channel.kind() == Channel.Kind.ACCELEROMETER) {
        double oneG =
            stated("g", name, packets).orElseGet(() -> medianNorm(channel.sensor(), packets));
        errors.addScalar(
            name,
            1 + GAIN_DEVIATION * random.nextGaussian(),
            oneG * OFFSET_DEVIATION_G * random.nextGaussian());
      } else if (channel.kind() == Channel.Kind.GYROSCOPE) {
        errors.addScalar(
            name,
            1,
            stated("rad/s", name, packets).orElse(1)
                * BIAS_DEVIATION_RAD_PER_S
                * random.nextGaussian());
      }
    }
    return errors;
  }

  private void addScalar(String channel, double gain, double offset) {
    maps.add(new Affine(List.of(channel), new double[][] {{gain}}, offset));
  }

  /** One of a unit in a channel's own, if the recording states that. */
  private static OptionalDouble stated(String unit, String channel, List<Packet> packets) {
    return packets.stream()
        .mapToDouble(packet -> Units.factor(unit, packet.units().getOrDefault(channel, "")))
        .filter(Double::isFinite)
        .findFirst();
  }

  /** Gravity in an accelerometer's unstated unit, from the first sample of each packet. */
  private static double medianNorm(String sensor, List<Packet> packets) {
    Map<List<String>, int[]> columns = new HashMap<>();
    DescriptiveStatistics norms = new DescriptiveStatistics();
    for (Packet packet : packets) {
      int[] axes =
          columns.computeIfAbsent(
              packet.channels(),
              names ->
                  IntStream.range(0, names.size())
                      .filter(i -> Channel.of(names.get(i)).sensor().equals(sensor))
                      .toArray());
      double squares =
          Arrays.stream(axes).mapToDouble(axis -> Math.pow(packet.values()[axis], 2)).sum();
      if (squares > 0) {
        norms.addValue(Math.sqrt(squares));
      }
    }
    return norms.getN() == 0 ? 1 : norms.getPercentile(50);
  }

  boolean isEmpty() {
    return maps.isEmpty();
  }

  Packet apply(Packet packet) {
    float[] before = packet.values();
    float[] after = before.clone();
    for (Affine map : maps) {
      if (!packet.channels().containsAll(map.channels)) {
        continue;
      }
      int[] columns = map.channels.stream().mapToInt(packet.channels()::indexOf).toArray();
      for (int start = 0; start < before.length; start += packet.width()) {
        for (int to = 0; to < columns.length; to++) {
          double sum = map.offset;
          for (int from = 0; from < columns.length; from++) {
            sum += map.matrix[to][from] * before[start + columns[from]];
          }
          after[start + columns[to]] = (float) sum;
        }
      }
    }
    return new Packet(
            packet.stream(), packet.timeMicros(), packet.rateHz(), packet.channels(), after)
        .withUnits(packet.units());
  }
}
