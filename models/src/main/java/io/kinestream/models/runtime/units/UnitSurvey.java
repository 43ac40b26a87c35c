package io.kinestream.models.runtime.units;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Accelerometers;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.ChannelSpec;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds what a model should expect of each channel from its training recordings. Where they differ
 * it takes the commonest unit, and alignment then converts the others as it would a stream.
 */
public final class UnitSurvey {
  /** Data may be this much slower than the model, as 20 Hz is than 25. */
  private static final double SLOWEST_SHARE = 0.8;

  /** The room left for a clock that runs slow. */
  private static final double DRIFT = 0.95;

  /** The share of an accelerometer's seconds that must show gravity for a model to count on it. */
  private static final double GRAVITY_SHARE = 0.9;

  /** One recording's stated unit for each column, and the norms of each three-axis sensor. */
  private record Seen(String[] stated, List<RestingNorm> norms) {}

  private record Names(List<String> channels, Map<String, String> units) {}

  private final Schema schema;
  private final List<Sensor> triads;
  private final List<Seen> recordings = new ArrayList<>();
  private final double[] slowestHz;

  private UnitSurvey(Schema schema) {
    this.schema = schema;
    triads = Sensor.triads(schema.channels());
    slowestHz = new double[schema.width()];
    Arrays.fill(slowestHz, SLOWEST_SHARE * schema.rateHz());
  }

  /** The schema with a {@link ChannelSpec} for each channel. */
  public static Schema of(Schema schema, List<Recording> recordings) {
    UnitSurvey survey = new UnitSurvey(schema);
    recordings.forEach(survey::read);
    return new Schema(schema.channels(), schema.rateHz(), schema.labels(), survey.specs());
  }

  private void read(Recording recording) {
    Seen seen =
        new Seen(
            new String[schema.width()], triads.stream().map(triad -> new RestingNorm()).toList());
    Arrays.fill(seen.stated, "");
    Map<Names, int[]> places = new HashMap<>();
    recording.read(
        packet -> {
          int[] sources =
              places.computeIfAbsent(
                  new Names(packet.channels(), packet.units()), names -> sources(packet, seen));
          for (int column = 0; column < sources.length; column++) {
            if (sources[column] >= 0) {
              slowestHz[column] = Math.min(slowestHz[column], packet.rateHz());
            }
          }
          for (int i = 0; i < triads.size(); i++) {
            int[] axes = triads.get(i).columns().clone();
            Arrays.setAll(axes, axis -> sources[axes[axis]]);
            if (axes[0] >= 0 && axes[1] >= 0 && axes[2] >= 0) {
              seen.norms.get(i).add(packet, axes);
            }
          }
        });
    recordings.add(seen);
  }

  /** The packet's column for each of the model's, noting the units that it states on the way. */
  private int[] sources(Packet packet, Seen seen) {
    int[] sources = schema.channels().stream().mapToInt(packet.channels()::indexOf).toArray();
    StatedUnits given = new StatedUnits(packet.units());
    for (int column = 0; column < sources.length && !packet.units().isEmpty(); column++) {
      String name = schema.channels().get(column);
      String unit = given.of(name, Channel.of(name).kind());
      if (sources[column] >= 0 && Units.isKnown(unit)) {
        seen.stated[column] = unit;
      }
    }
    return sources;
  }

  private List<ChannelSpec> specs() {
    String[] units = new String[schema.width()];
    Arrays.setAll(
        units, column -> commonest(recordings.stream().map(seen -> seen.stated[column]).toList()));
    boolean[] gravity = new boolean[units.length];
    boolean anyGravity = false;
    for (int i = 0; i < triads.size(); i++) {
      Sensor triad = triads.get(i);
      if (triad.kind() == Channel.Kind.ACCELEROMETER
          || Accelerometers.rank(triad, "acc") == Accelerometers.Rank.BARE) {
        anyGravity |= judgeAccelerometer(i, units, gravity);
      }
    }
    // A gyroscope beside an accelerometer in raw counts is most likely in counts too.
    for (int i = 0; anyGravity && i < triads.size(); i++) {
      int triad = i;
      int[] columns = triads.get(i).columns();
      if (triads.get(i).kind() == Channel.Kind.GYROSCOPE && units[columns[0]].isEmpty()) {
        String unit =
            RestingNorm.gyroscopeUnit(
                recordings.stream().map(seen -> seen.norms.get(triad)).toList());
        Arrays.stream(columns).forEach(column -> units[column] = unit);
      }
    }
    List<ChannelSpec> specs = new ArrayList<>();
    for (int column = 0; column < units.length; column++) {
      specs.add(
          new ChannelSpec(
              units[column],
              gravity[column],
              Math.floor(100 * DRIFT * slowestHz[column] + 1e-6) / 100));
    }
    return specs;
  }

  /** Fills in an accelerometer's unit, and tells whether it feels gravity. */
  private boolean judgeAccelerometer(int triad, String[] units, boolean[] gravity) {
    int[] columns = triads.get(triad).columns();
    List<String> verdicts = new ArrayList<>();
    long seconds = 0;
    long withGravity = 0;
    for (Seen seen : recordings) {
      RestingNorm norm = seen.norms.get(triad);
      String stated = seen.stated[columns[0]];
      String unit = stated.isEmpty() ? norm.accelerometerUnit() : stated;
      verdicts.add(unit);
      seconds += norm.seconds();
      withGravity += norm.secondsWithGravity(unit);
    }
    String unit = commonest(verdicts);
    boolean feels =
        AccelerometerUnit.SYMBOLS.contains(unit)
            && seconds > 0
            && withGravity >= GRAVITY_SHARE * seconds;
    // A norm near 1 in a few recordings of many is no sign of a unit.
    if (feels || (units[columns[0]].isEmpty() && unit.equals(ChannelSpec.COUNTS))) {
      for (int column : columns) {
        units[column] = unit;
        gravity[column] = feels;
      }
    }
    return feels;
  }

  private static String commonest(List<String> units) {
    Map<String, Integer> votes = new TreeMap<>();
    units.stream()
        .filter(unit -> !unit.isEmpty())
        .forEach(unit -> votes.merge(unit, 1, Integer::sum));
    return votes.isEmpty()
        ? ""
        : Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
