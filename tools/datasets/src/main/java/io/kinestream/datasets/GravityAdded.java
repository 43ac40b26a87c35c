package io.kinestream.datasets;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Accelerometers;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A recording whose gravity comes apart from its acceleration, with their sum as three more
 * channels of the acceleration's packets. The recorded channels stay, for models that were trained
 * on them. A recording whose accelerometer already feels gravity is unchanged.
 *
 * @param reversed whether the device's signs are the opposite of Android's, as an iPhone's are
 * @param notes hears that the sum was made
 */
record GravityAdded(Recording recorded, boolean reversed, Consumer<String> notes)
    implements Recording {
  private static final List<String> TOTAL = List.of("total_acc_x", "total_acc_y", "total_acc_z");

  /** How far the reader looks for the other sensor's packets. */
  private static final long AHEAD_MICROS = 10_000_000;

  private static final int MAX_AHEAD_PACKETS = 10_000;

  /** An older reading of gravity no longer stands for it. */
  private static final long STALE_MICROS = 500_000;

  @Override
  public StreamId stream() {
    return recorded.stream();
  }

  @Override
  public Cursor open() {
    return new Pass(recorded.open());
  }

  /** A sensor and the packets that hold it, which are told by their channels. */
  private record Held(List<String> channels, Sensor sensor, String unit) {
    boolean isIn(Packet packet) {
      return packet.channels().equals(channels);
    }

    float value(Packet packet, int row, int axis) {
      return packet.values()[row * packet.width() + sensor.columns()[axis]];
    }
  }

  private final class Pass implements Cursor {
    private final Cursor source;
    private final ArrayDeque<Packet> ahead = new ArrayDeque<>();
    private final ArrayDeque<Packet> gravityPackets = new ArrayDeque<>();
    private final double[] down = new double[3];
    private @Nullable Held linear;
    private @Nullable Held gravity;
    private double gravityFactor = 1;
    private int gravityRow;
    private long downMicros = Long.MIN_VALUE / 2;
    private boolean chosen;
    private boolean ended;

    Pass(Cursor source) {
      this.source = source;
    }

    @Override
    public @Nullable Packet next() {
      readAhead();
      if (!chosen) {
        chosen = true;
        choose();
      }
      Packet packet = ahead.poll();
      return packet != null && linear != null && linear.isIn(packet)
          ? withTotal(packet, linear)
          : packet;
    }

    private void readAhead() {
      while (!ended
          && ahead.size() < MAX_AHEAD_PACKETS
          && (ahead.isEmpty()
              || ahead.getLast().timeMicros() - ahead.getFirst().timeOf(ahead.getFirst().rows())
                  < AHEAD_MICROS)) {
        Packet packet = source.next();
        ended = packet == null;
        if (packet != null) {
          ahead.add(packet);
          if (gravity != null && gravity.isIn(packet)) {
            gravityPackets.add(packet);
          }
        }
      }
    }

    private void choose() {
      List<Held> sensors = new ArrayList<>();
      Map<List<String>, Packet> kinds = new HashMap<>();
      for (Packet packet : ahead) {
        if (kinds.putIfAbsent(packet.channels(), packet) == null) {
          for (Sensor sensor : Sensor.triads(packet.channels())) {
            sensors.add(
                new Held(
                    packet.channels(),
                    sensor,
                    packet.units().getOrDefault(sensor.first().name(), "")));
          }
        }
      }
      List<Held> gravities =
          sensors.stream().filter(held -> Accelerometers.isGravity(held.sensor)).toList();
      List<Sensor> best = Accelerometers.best(sensors.stream().map(Held::sensor).toList(), "acc");
      if (gravities.size() != 1
          || best.size() != 1
          || Accelerometers.rank(best.get(0), "acc") == Accelerometers.Rank.TOTAL) {
        return;
      }
      Held acceleration =
          sensors.stream()
              .filter(held -> held.sensor.equals(best.get(0)))
              .findFirst()
              .orElseThrow();
      Held apart = gravities.get(0);
      double factor = Units.factor(apart.unit, acceleration.unit);
      gravityFactor = Double.isNaN(factor) ? 1 : factor;
      if (steadyNorm(acceleration) < gravityFactor * steadyNorm(apart) / 2) {
        linear = acceleration;
        gravity = apart;
        ahead.stream().filter(apart::isIn).forEach(gravityPackets::add);
        notes.accept(
            acceleration.sensor.first().name()
                + " and its axes lack gravity, so "
                + apart.sensor.first().name()
                + " and its axes were added to them as total_acc"
                + (reversed ? ", with an iPhone's signs turned to Android's." : "."));
      }
    }

    /** The norm of a sensor's mean over the packets read ahead. */
    private double steadyNorm(Held held) {
      double[] sums = new double[3];
      int count = 0;
      for (Packet packet : ahead) {
        for (int row = 0; held.isIn(packet) && row < packet.rows(); row++) {
          if (Float.isFinite(
              held.value(packet, row, 0)
                  + held.value(packet, row, 1)
                  + held.value(packet, row, 2))) {
            count++;
            for (int axis = 0; axis < 3; axis++) {
              sums[axis] += held.value(packet, row, axis);
            }
          }
        }
      }
      return Math.sqrt(sums[0] * sums[0] + sums[1] * sums[1] + sums[2] * sums[2]) / count;
    }

    private Packet withTotal(Packet packet, Held acceleration) {
      int width = packet.width() + 3;
      float[] values = new float[packet.rows() * width];
      for (int row = 0; row < packet.rows(); row++) {
        System.arraycopy(
            packet.values(), row * packet.width(), values, row * width, packet.width());
        // Half a period of slack pairs the samples of two sensors whose stamps differ by rounding.
        long time = packet.timeOf(row) + Math.round(0.5e6 / packet.rateHz());
        advanceTo(time);
        for (int axis = 0; axis < 3; axis++) {
          double sum = acceleration.value(packet, row, axis) + down[axis];
          values[row * width + packet.width() + axis] =
              time - downMicros > STALE_MICROS ? Float.NaN : (float) (reversed ? -sum : sum);
        }
      }
      List<String> channels = new ArrayList<>(packet.channels());
      channels.addAll(TOTAL);
      Map<String, String> units = new HashMap<>(packet.units());
      if (!acceleration.unit.isEmpty()) {
        TOTAL.forEach(name -> units.put(name, acceleration.unit));
      }
      return new Packet(packet.stream(), packet.timeMicros(), packet.rateHz(), channels, values)
          .withUnits(units);
    }

    /** Moves to the latest reading of gravity that is not after a time. */
    private void advanceTo(long timeMicros) {
      Held held = gravity;
      while (held != null
          && !gravityPackets.isEmpty()
          && gravityPackets.getFirst().timeOf(gravityRow) <= timeMicros) {
        Packet packet = gravityPackets.getFirst();
        if (!Float.isNaN(held.value(packet, gravityRow, 0))) {
          downMicros = packet.timeOf(gravityRow);
          for (int axis = 0; axis < 3; axis++) {
            down[axis] = gravityFactor * held.value(packet, gravityRow, axis);
          }
        }
        if (++gravityRow == packet.rows()) {
          gravityRow = 0;
          gravityPackets.removeFirst();
        }
      }
    }

    @Override
    public LabelTrack labels() {
      return source.labels();
    }

    @Override
    public void close() {
      source.close();
    }
  }
}
