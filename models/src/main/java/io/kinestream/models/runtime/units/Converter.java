package io.kinestream.models.runtime.units;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Brings packets' values to a model's units. It judges sample by sample, so that the outcome does
 * not depend on how the samples were cut into packets. It is immutable.
 */
final class Converter {
  /** The samples that a stream's first judgement rests on: a whole stride, even of a slow walk. */
  private static final double OPENING_SECONDS = 1;

  private static final int UNSTATED = AccelerometerUnit.UNSTATED;

  /**
   * A sensor whose unit can be told from its values.
   *
   * @param symbols the units that it may be in
   * @param factors from each of those to the model's
   * @param own the index of the model's
   */
  private record Followed(Sensor sensor, List<String> symbols, double[] factors, int own) {
    Followed(Sensor sensor, List<String> symbols, String unit) {
      this(
          sensor,
          symbols,
          symbols.stream().mapToDouble(symbol -> Units.factor(symbol, unit)).toArray(),
          symbols.indexOf(unit));
    }

    boolean isStated(ChannelMatch match) {
      return !match.stated[sensor.columns()[0]].isEmpty();
    }

    int stated(ChannelMatch match) {
      return symbols.indexOf(match.stated[sensor.columns()[0]]);
    }

    float value(Packet packet, ChannelMatch match, int row, int axis) {
      return packet.values()[row * packet.width() + source(match, axis)];
    }

    int source(ChannelMatch match, int axis) {
      return match.sources[sensor.columns()[axis]];
    }
  }

  private final List<Followed> accelerometers = new ArrayList<>();
  private final List<Followed> gyroscopes = new ArrayList<>();

  Converter(Schema schema) {
    for (Sensor sensor : Sensor.triads(schema.channels())) {
      String unit = Units.symbol(schema.specs().get(sensor.columns()[0]).unit());
      if (schema.specs().get(sensor.columns()[0]).gravity()) {
        accelerometers.add(new Followed(sensor, AccelerometerUnit.SYMBOLS, unit));
      } else if (sensor.kind() == Channel.Kind.GYROSCOPE && GyroscopeUnit.SYMBOLS.contains(unit)) {
        gyroscopes.add(new Followed(sensor, GyroscopeUnit.SYMBOLS, unit));
      }
    }
  }

  /** Gives a new state an entry for each sensor. */
  void prepare(IntakeState state) {
    while (state.accelerometers.size() < accelerometers.size()) {
      state.accelerometers.add(new AccelerometerUnit());
    }
    while (state.gyroscopes.size() < gyroscopes.size()) {
      state.gyroscopes.add(new GyroscopeUnit(gyroscopes.get(state.gyroscopes.size()).own));
    }
  }

  boolean isStarted(IntakeState state) {
    for (AccelerometerUnit accelerometer : state.accelerometers) {
      if (!accelerometer.isStarted()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether held packets have the first samples of an accelerometer, and too few of them. The
   * newest packet does not count, so that the device's other sensors are heard from first.
   */
  boolean needsMore(IntakeState state, Function<Packet, ChannelMatch> matches) {
    List<Packet> earlier = state.held.subList(0, state.held.size() - 1);
    for (int i = 0; i < accelerometers.size(); i++) {
      if (!state.accelerometers.get(i).isStarted()
          && !opening(accelerometers.get(i), state.held, matches).isEmpty()
          && !opening(accelerometers.get(i), earlier, matches).lasts(OPENING_SECONDS)) {
        return true;
      }
    }
    return false;
  }

  /** Makes the first judgement of each sensor that the held packets open. */
  void start(IntakeState state, Function<Packet, ChannelMatch> matches) {
    for (int i = 0; i < accelerometers.size(); i++) {
      Followed followed = accelerometers.get(i);
      AccelerometerUnit accelerometer = state.accelerometers.get(i);
      Block opening = opening(followed, state.held, matches);
      if (accelerometer.isStarted() || opening.isEmpty()) {
        continue;
      }
      ChannelMatch first =
          state.held.stream()
              .map(matches)
              .filter(match -> match.feeds(followed.sensor))
              .findFirst()
              .orElseThrow();
      accelerometer.start(opening, followed.stated(first));
      for (int g = 0; g < gyroscopes.size(); g++) {
        Followed gyroscope = gyroscopes.get(g);
        double spreadG = first.feeds(gyroscope.sensor) ? spreadG(state, first) : Double.NaN;
        state.gyroscopes.get(g).start(opening(gyroscope, state.held, matches), spreadG);
      }
    }
  }

  private static Block opening(
      Followed followed, List<Packet> packets, Function<Packet, ChannelMatch> matches) {
    Block block = new Block();
    for (Packet packet : packets) {
      ChannelMatch match = matches.apply(packet);
      for (int row = 0;
          match.feeds(followed.sensor) && row < packet.rows() && !block.lasts(OPENING_SECONDS);
          row++) {
        block.add(
            followed.value(packet, match, row, 0),
            followed.value(packet, match, row, 1),
            followed.value(packet, match, row, 2),
            1 / packet.rateHz());
      }
    }
    return block;
  }

  /** The movement of the one accelerometer, if it is in the same packet and so of the same time. */
  private double spreadG(IntakeState state, ChannelMatch match) {
    return accelerometers.size() == 1 && match.feeds(accelerometers.get(0).sensor)
        ? state.accelerometers.get(0).spreadG()
        : Double.NaN;
  }

  /** Converts the channels of a packet that feed the model. */
  Intake.Samples convert(IntakeState state, Packet packet, ChannelMatch match) {
    short[] quality = new short[packet.rows()];
    if (packet.rateHz() < match.leastRateHz) {
      Arrays.fill(quality, (short) Quality.LOW_RATE.bit());
    }
    float[] values = match.convert(packet, !accelerometers.isEmpty() || !gyroscopes.isEmpty());
    var samples = new Intake.Samples(packet, match.columns, values, quality);
    // A gyroscope is judged by what the accelerometer had shown up to the same row.
    double[] spreadsG = new double[gyroscopes.isEmpty() ? 0 : quality.length];
    Arrays.fill(spreadsG, spreadG(state, match));
    for (int i = 0; i < accelerometers.size(); i++) {
      if (match.feeds(accelerometers.get(i).sensor) && state.accelerometers.get(i).isStarted()) {
        follow(accelerometers.get(i), state.accelerometers.get(i), match, samples, spreadsG);
      }
    }
    for (int i = 0; i < gyroscopes.size(); i++) {
      if (match.feeds(gyroscopes.get(i).sensor)) {
        follow(gyroscopes.get(i), state.gyroscopes.get(i), match, samples, spreadsG);
      }
    }
    return samples;
  }

  private void follow(
      Followed followed,
      AccelerometerUnit accelerometer,
      ChannelMatch match,
      Intake.Samples samples,
      double[] spreadsG) {
    Packet packet = samples.packet();
    int stated = followed.isStated(match) ? followed.stated(match) : UNSTATED;
    boolean tellsSpread = accelerometers.size() == 1 && spreadsG.length > 0;
    double period = 1 / packet.rateHz();
    float[] sent = packet.values();
    int x = followed.source(match, 0);
    int y = followed.source(match, 1);
    int z = followed.source(match, 2);
    short[] quality = samples.quality();
    for (int row = 0, at = 0; row < quality.length; row++, at += packet.width()) {
      quality[row] |=
          (short) accelerometer.add(sent[at + x], sent[at + y], sent[at + z], period, stated);
      if (stated == UNSTATED && accelerometer.unit() != followed.own) {
        assume(followed, accelerometer.unit(), match, samples, row);
      }
      if (tellsSpread) {
        spreadsG[row] = accelerometer.spreadG();
      }
    }
  }

  private static void follow(
      Followed followed,
      GyroscopeUnit gyroscope,
      ChannelMatch match,
      Intake.Samples samples,
      double[] spreadsG) {
    if (followed.isStated(match)) {
      if (followed.stated(match) != UNSTATED) {
        gyroscope.set(followed.stated(match));
      }
      return;
    }
    Packet packet = samples.packet();
    double period = 1 / packet.rateHz();
    float[] sent = packet.values();
    int x = followed.source(match, 0);
    int y = followed.source(match, 1);
    int z = followed.source(match, 2);
    for (int row = 0, at = 0; row < spreadsG.length; row++, at += packet.width()) {
      gyroscope.add(sent[at + x], sent[at + y], sent[at + z], period, spreadsG[row]);
      if (gyroscope.unit() != followed.own) {
        assume(followed, gyroscope.unit(), match, samples, row);
      }
    }
  }

  /** Converts one row of a sensor from a unit that was not stated, and is not the model's. */
  private static void assume(
      Followed followed, int unit, ChannelMatch match, Intake.Samples samples, int row) {
    for (int axis = 0; axis < 3; axis++) {
      int place = Arrays.binarySearch(match.columns, followed.sensor.columns()[axis]);
      samples.values()[row * match.columns.length + place] =
          (float) (followed.value(samples.packet(), match, row, axis) * followed.factors[unit]);
    }
    samples.quality()[row] |= (short) Quality.UNIT_ASSUMED.bit();
  }
}
