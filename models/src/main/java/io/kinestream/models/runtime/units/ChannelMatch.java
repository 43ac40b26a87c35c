package io.kinestream.models.runtime.units;

import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.signal.Accelerometers;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.ChannelSpec;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a packet's channels feed which of a model's, and the factors of its stated units. A
 * model with one accelerometer takes a packet's whatever it is called, with the gyroscope beside
 * it. It is immutable.
 */
public final class ChannelMatch {
  private final Schema schema;
  private final List<String> names;

  /** For each of the model's columns, the packet's or -1. */
  final int[] sources;

  /** The model's columns that the packet feeds, ascending. */
  final int[] columns;

  /** For each of the model's columns, the stated unit or an empty string, and its factor. */
  final String[] stated;

  final double[] factors;
  final double leastRateHz;

  /** The x channel of the sensor that stands for the model's only accelerometer, or null. */
  private @Nullable String accelerometer;

  private Accelerometers.Rank rank = Accelerometers.Rank.NONE;
  private @Nullable Reason reason;
  private String detail = "";
  private final boolean knownSensors;

  /** Whether the packet's values are already in the model's order and units. */
  private final boolean asSent;

  /** Matches names that come with no units. */
  public ChannelMatch(Schema schema, List<String> channels) {
    this(schema, channels, Map.of(), true);
  }

  /** Unless {@code withAccelerometer}, the model's only accelerometer is left unfed. */
  ChannelMatch(
      Schema schema, List<String> channels, Map<String, String> units, boolean withAccelerometer) {
    this.schema = schema;
    names = channels.isEmpty() ? schema.channels() : channels;
    sources = schema.channels().stream().mapToInt(names::indexOf).toArray();
    Sensor only = onlyAccelerometer(schema);
    if (only != null && withAccelerometer) {
      findAccelerometer(only);
    } else if (only != null) {
      Arrays.stream(only.columns()).forEach(column -> sources[column] = -1);
    }
    columns = IntStream.range(0, sources.length).filter(column -> sources[column] >= 0).toArray();
    knownSensors =
        columns.length == 0
            && names.stream().allMatch(name -> Channel.of(name).kind() != Channel.Kind.OTHER);
    stated = new String[sources.length];
    factors = new double[sources.length];
    Arrays.fill(stated, "");
    Arrays.fill(factors, 1);
    leastRateHz =
        schema.recordsUnits()
            ? Arrays.stream(columns)
                .mapToDouble(column -> schema.specs().get(column).leastRateHz())
                .max()
                .orElse(0)
            : 0;
    for (int column : columns) {
      String name = names.get(sources[column]);
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        refuse(Reason.REPEATED_CHANNEL, "The channel " + name + " is named twice.");
      }
    }
    if (units.equals(Units.MALFORMED)) {
      refuse(
          Reason.INVALID_FIELD,
          "units must give a text for each sensor, as in {\"acc\":\"m/s^2\",\"gyro\":\"deg/s\"}.");
    } else if (!units.isEmpty()) {
      StatedUnits given = new StatedUnits(units);
      Arrays.stream(columns).forEach(column -> readUnit(column, given));
    }
    asSent =
        columns.length == names.size()
            && IntStream.range(0, columns.length)
                .allMatch(i -> sources[columns[i]] == i && factors[columns[i]] == 1);
  }

  /**
   * The values that feed the model, row after row, converted from their stated units.
   *
   * @param toChange whether the caller may change them, so that they cannot be the packet's own
   */
  float[] convert(Packet packet, boolean toChange) {
    float[] sent = packet.values();
    if (asSent) {
      return toChange ? sent.clone() : sent;
    }
    float[] values = new float[packet.rows() * columns.length];
    for (int i = 0; i < columns.length; i++) {
      double factor = factors[columns[i]];
      int from = sources[columns[i]];
      for (int to = i; to < values.length; to += columns.length, from += packet.width()) {
        values[to] = (float) (sent[from] * factor);
      }
    }
    return values;
  }

  /** The model's accelerometer, if it has just one and that feels gravity. */
  static @Nullable Sensor onlyAccelerometer(Schema schema) {
    List<Sensor> withGravity = schema.gravitySensors();
    long named = ofKind(Sensor.triads(schema.channels()), Channel.Kind.ACCELEROMETER).size();
    return withGravity.size() == 1 && named <= 1 ? withGravity.get(0) : null;
  }

  private static List<Sensor> ofKind(List<Sensor> sensors, Channel.Kind kind) {
    return sensors.stream().filter(sensor -> sensor.kind() == kind).toList();
  }

  private void findAccelerometer(Sensor wanted) {
    String own = wanted.first().sensor();
    List<Sensor> spare =
        Sensor.triads(names).stream()
            .filter(sensor -> !schema.channels().contains(sensor.first().name()))
            .toList();
    List<Sensor> best = Accelerometers.best(spare, own);
    Accelerometers.Rank offered =
        best.isEmpty() ? Accelerometers.Rank.NONE : Accelerometers.rank(best.get(0), own);
    if (Arrays.stream(wanted.columns()).anyMatch(column -> sources[column] >= 0)) {
      accelerometer = wanted.first().name();
      rank = Accelerometers.rank(wanted, own);
    }
    if (offered.compareTo(rank) <= 0) {
      return;
    }
    if (best.size() > 1) {
      refuse(
          Reason.SEVERAL_ACCELEROMETERS,
          several(best.stream().map(sensor -> sensor.first().name()).toList(), wanted));
      return;
    }
    accelerometer = best.get(0).first().name();
    rank = offered;
    feed(wanted, best.get(0));
    List<Sensor> needed = ofKind(Sensor.triads(schema.channels()), Channel.Kind.GYROSCOPE);
    List<Sensor> beside = ofKind(spare, Channel.Kind.GYROSCOPE);
    if (needed.size() == 1 && beside.size() == 1 && sources[needed.get(0).columns()[0]] < 0) {
      feed(needed.get(0), beside.get(0));
    }
  }

  private void feed(Sensor wanted, Sensor given) {
    for (int axis = 0; axis < 3; axis++) {
      sources[wanted.columns()[axis]] = given.columns()[axis];
    }
  }

  /** The message for a choice among accelerometers, each named by its x channel. */
  static String several(List<String> xChannels, Sensor wanted) {
    return "There are several accelerometers, and the model takes one: "
        + xChannels.stream().map(ChannelMatch::pattern).collect(Collectors.joining(", "))
        + ". Choose with --map '"
        + pattern(xChannels.get(0))
        + "="
        + pattern(wanted.first().name())
        + "', or in packets give it the model's channel names.";
  }

  private static String pattern(String xChannel) {
    return xChannel.replaceFirst("[xX](?=[^xX]*$)", "*");
  }

  private void readUnit(int column, StatedUnits given) {
    String name = names.get(sources[column]);
    ChannelSpec spec = schema.specs().get(column);
    String unit =
        given.of(
            name,
            spec.gravity()
                ? Channel.Kind.ACCELEROMETER
                : Channel.of(schema.channels().get(column)).kind());
    stated[column] = unit;
    if (unit.isEmpty() || unit.equals(spec.unit())) {
      return;
    }
    if (!Units.isKnown(unit) && !unit.equals(ChannelSpec.COUNTS)) {
      refuse(
          Reason.UNKNOWN_UNIT,
          "The unit \"" + unit + "\" of " + name + " is not one of " + Units.known() + ".");
    } else if (!spec.unit().isEmpty()) {
      factors[column] = Units.factor(unit, spec.unit());
      if (Double.isNaN(factors[column])) {
        refuse(
            Reason.UNFITTING_UNIT,
            name
                + " is in "
                + unit
                + ", which cannot be converted to the model's "
                + spec.unit()
                + ".");
      }
    }
  }

  private void refuse(Reason cause, String sentence) {
    if (reason == null) {
      reason = cause;
      detail = sentence;
    }
  }

  /** Why a packet with these channels and units cannot be used, or null if it can. */
  @Nullable Refusal refusal(Packet packet) {
    return reason == null
        ? ChannelSpec.refusalIfSlow(packet, leastRateHz)
        : new Refusal(packet, reason, detail);
  }

  /** The sentence that says why the channels cannot be used, or an empty string. */
  public String problem() {
    return detail;
  }

  /** The name of the channel that feeds one of the model's columns, or null if none does. */
  public @Nullable String sourceOf(int column) {
    return sources[column] < 0 ? null : names.get(sources[column]);
  }

  /** The model's channels that are fed. */
  public List<String> fed() {
    return Arrays.stream(columns).mapToObj(schema.channels()::get).toList();
  }

  @Nullable String accelerometer() {
    return accelerometer;
  }

  Accelerometers.Rank rank() {
    return rank;
  }

  /** Whether the packet feeds nothing, and its names all say what kind of sensor they are from. */
  boolean isAnotherSensor() {
    return knownSensors;
  }

  boolean feeds(Sensor sensor) {
    int[] axes = sensor.columns();
    return sources[axes[0]] >= 0 && sources[axes[1]] >= 0 && sources[axes[2]] >= 0;
  }
}
