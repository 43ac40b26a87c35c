package io.kinestream.models.runtime.units;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.ArrayList;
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
      return packet.values()[row * packet.width() + match.sources[sensor.columns()[axis]]];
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
    int[] columns = match.columns;
    int rows = packet.rows();
    float[] values = new float[rows * columns.length];
    short[] quality = new short[rows];
    double[] factors = match.factors.clone();
    int always = packet.rateHz() < match.leastRateHz ? Quality.LOW_RATE.bit() : 0;
    for (int row = 0; row < rows; row++) {
      quality[row] =
          (short)
              (always
                  | followAccelerometers(state, packet, match, row, factors)
                  | followGyroscopes(state, packet, match, row, factors));
      for (int i = 0; i < columns.length; i++) {
        float value = packet.values()[row * packet.width() + match.sources[columns[i]]];
        values[row * columns.length + i] = (float) (value * factors[columns[i]]);
      }
    }
    return new Intake.Samples(packet, columns, values, quality);
  }

  private int followAccelerometers(
      IntakeState state, Packet packet, ChannelMatch match, int row, double[] factors) {
    int bits = 0;
    for (int i = 0; i < accelerometers.size(); i++) {
      Followed followed = accelerometers.get(i);
      AccelerometerUnit accelerometer = state.accelerometers.get(i);
      if (match.feeds(followed.sensor) && accelerometer.isStarted()) {
        int stated = followed.isStated(match) ? followed.stated(match) : UNSTATED;
        bits |=
            accelerometer.add(
                followed.value(packet, match, row, 0),
                followed.value(packet, match, row, 1),
                followed.value(packet, match, row, 2),
                1 / packet.rateHz(),
                stated);
        bits |= stated == UNSTATED ? assume(followed, accelerometer.unit(), factors) : 0;
      }
    }
    return bits;
  }

  private int followGyroscopes(
      IntakeState state, Packet packet, ChannelMatch match, int row, double[] factors) {
    int bits = 0;
    for (int i = 0; i < gyroscopes.size(); i++) {
      Followed followed = gyroscopes.get(i);
      GyroscopeUnit gyroscope = state.gyroscopes.get(i);
      if (!match.feeds(followed.sensor)) {
        continue;
      }
      if (!followed.isStated(match)) {
        gyroscope.add(
            followed.value(packet, match, row, 0),
            followed.value(packet, match, row, 1),
            followed.value(packet, match, row, 2),
            1 / packet.rateHz(),
            spreadG(state, match));
        bits |= assume(followed, gyroscope.unit(), factors);
      } else if (row == 0 && followed.stated(match) != UNSTATED) {
        gyroscope.set(followed.stated(match));
      }
    }
    return bits;
  }

  private static int assume(Followed followed, int unit, double[] factors) {
    for (int column : followed.sensor.columns()) {
      factors[column] = followed.factors[unit];
    }
    return unit == followed.own ? 0 : Quality.UNIT_ASSUMED.bit();
  }
}
