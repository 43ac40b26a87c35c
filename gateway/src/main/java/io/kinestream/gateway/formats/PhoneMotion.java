package io.kinestream.gateway.formats;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Cuts one message's stamped readings into packets, which have one time and a rate. It uses nothing
 * but that message, so any copy of the gateway makes the same packets of it.
 */
final class PhoneMotion {
  static final double GRAVITY = 9.80665;
  static final List<String> ACCELEROMETER = List.of("acc_x", "acc_y", "acc_z");
  static final List<String> GYROSCOPE = List.of("gyro_x", "gyro_y", "gyro_z");
  static final List<String> CHANNELS =
      Stream.concat(ACCELEROMETER.stream(), GYROSCOPE.stream()).toList();

  static final Map<String, String> UNITS = Map.of("acc", "g", "gyro", "rad/s");
  private static final int MAX_ROWS = 5000;

  /** A lone reading shows no rate. The job goes by its stamp, so any usual rate will do. */
  private static final double LONE_RATE_HZ = 100;

  private PhoneMotion() {}

  /**
   * Makes a packet of each run of readings without a hole. The gyroscope is read at the
   * accelerometer's times, so that a model which ignores it does not refuse packets of it alone.
   *
   * @param first whether the readings are their stream's first
   * @param acceleration in m/s², gravity included, with Android's signs, in order of time
   * @param rotation in rad/s; it may be empty
   */
  static List<Packet> packets(
      StreamId stream, boolean first, List<AxisSeries.Point> acceleration, AxisSeries rotation) {
    long[] steps = new long[Math.max(0, acceleration.size() - 1)];
    Arrays.setAll(
        steps, i -> acceleration.get(i + 1).timeMicros() - acceleration.get(i).timeMicros());
    double hole = holeMicros(steps);
    double rateHz = rateHz(Arrays.stream(steps).filter(step -> step <= hole).toArray());
    List<Packet> packets = new ArrayList<>();
    for (int from = 0, to = 1; from < acceleration.size(); from = to++) {
      while (to < acceleration.size() && steps[to - 1] <= hole && to - from < MAX_ROWS) {
        to++;
      }
      Upload.requireRoom(packets.size());
      Packet packet = packet(stream, rateHz, acceleration.subList(from, to), rotation);
      packets.add(packet.withOrder(new Packet.Order(first && from == 0, false)));
    }
    return packets;
  }

  /** The longest step that is no hole. Among steady stamps, a single lost reading shows. */
  private static double holeMicros(long[] steps) {
    if (steps.length == 0) {
      return 0;
    }
    long[] sorted = Arrays.stream(steps).sorted().toArray();
    double median = (double) sorted[(sorted.length - 1) / 2];
    long steady = Arrays.stream(steps).filter(step -> Math.abs(step - median) < median / 4).count();
    return steady >= 0.9 * steps.length ? 1.75 * median : Math.max(4 * median, 100_000);
  }

  /** The mean rate, or the whole number next to it if that moves no stamp by a millisecond. */
  private static double rateHz(long[] steps) {
    if (steps.length == 0) {
      return LONE_RATE_HZ;
    }
    double spanMicros = Arrays.stream(steps).asDoubleStream().sum();
    double measured = steps.length * 1e6 / spanMicros;
    double whole = Math.rint(measured);
    return Math.abs(steps.length * 1e6 / whole - spanMicros) < 1000 ? whole : measured;
  }

  private static Packet packet(
      StreamId stream, double rateHz, List<AxisSeries.Point> run, AxisSeries rotation) {
    List<String> channels = rotation.isEmpty() ? ACCELEROMETER : CHANNELS;
    FloatBuffer values = FloatBuffer.allocate(run.size() * channels.size());
    for (AxisSeries.Point point : run) {
      put(values, point.times(1 / GRAVITY));
      if (!rotation.isEmpty()) {
        put(values, rotation.at(point.timeMicros()));
      }
    }
    return new Packet(stream, run.get(0).timeMicros(), rateHz, channels, values.array())
        .withUnits(UNITS);
  }

  private static void put(FloatBuffer values, AxisSeries.Point point) {
    values.put((float) point.x()).put((float) point.y()).put((float) point.z());
  }
}
