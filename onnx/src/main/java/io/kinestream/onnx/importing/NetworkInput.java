package io.kinestream.onnx.importing;

import io.kinestream.models.InputException;
import io.kinestream.models.runtime.units.StatedUnits;
import io.kinestream.models.runtime.units.UnitSurvey;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The samples that a network takes, as its user states them.
 *
 * @param units by the name of a channel, a sensor or a kind of sensor; g and rad/s where none is
 *     given
 * @param gravity false if the accelerometers' values have had gravity taken out
 */
public record NetworkInput(
    List<String> channels, double rateHz, Map<String, String> units, boolean gravity) {
  private static final int MAX_NAME_CHARS = 128;

  public NetworkInput {
    requireNames("--channels", channels);
    units.forEach(
        (name, unit) -> {
          if (!Units.isKnown(unit) && !unit.equals(ChannelSpec.COUNTS)) {
            throw new InputException(
                "--units takes " + Units.known() + " and counts, not \"" + unit + "\".");
          }
          StatedUnits one = new StatedUnits(Map.of(name, unit));
          if (channels.stream().allMatch(channel -> one.of(channel, kindOf(channel)).isEmpty())) {
            throw new InputException(
                "--units names "
                    + name
                    + ", which is none of the channels "
                    + channels
                    + ", nor a sensor of theirs.");
          }
        });
  }

  static void requireNames(String option, List<String> names) {
    for (String name : names) {
      if (name.isBlank()
          || name.length() > MAX_NAME_CHARS
          || Collections.frequency(names, name) > 1) {
        throw new InputException(
            option
                + " needs different names of 1 to "
                + MAX_NAME_CHARS
                + " characters, and has \""
                + name
                + "\".");
      }
    }
  }

  /** Axes with no sensor's name are an accelerometer's. */
  private static Channel.Kind kindOf(String name) {
    Channel channel = Channel.of(name);
    return !channel.axis().isEmpty() && channel.sensor().isEmpty()
        ? Channel.Kind.ACCELEROMETER
        : channel.kind();
  }

  /**
   * The schema of the network's model. Recordings, if there are any, show whether its
   * accelerometers feel gravity.
   */
  public Schema schema(List<String> labels, List<Recording> recordings) {
    Schema found = UnitSurvey.of(new Schema(channels, rateHz, labels), recordings);
    Set<String> recorded = new HashSet<>();
    recordings.forEach(recording -> recording.read(packet -> recorded.addAll(packet.channels())));
    String[] symbols = channels.stream().map(this::unitOf).toArray(String[]::new);
    boolean[] feels = new boolean[symbols.length];
    for (Sensor sensor : Sensor.triads(channels)) {
      int first = sensor.columns()[0];
      Accelerometers.Rank rank = Accelerometers.rank(sensor, "acc");
      if (Arrays.stream(sensor.columns())
          .anyMatch(column -> !symbols[column].equals(symbols[first]))) {
        throw new InputException(
            "--units gives the axes of " + sensor.first().sensor() + " different units.");
      }
      if (found.specs().get(first).unit().equals(ChannelSpec.COUNTS)
          && !symbols[first].equals(ChannelSpec.COUNTS)) {
        throw new InputException(
            "DATA has "
                + channels.get(first)
                + " in raw counts, and the network takes "
                + symbols[first]
                + ". Give a factor with --convert, or else --units acc=counts.");
      }
      for (int column : sensor.columns()) {
        feels[column] =
            gravity
                && rank != Accelerometers.Rank.NONE
                && !symbols[first].equals(ChannelSpec.COUNTS)
                && (recorded.contains(channels.get(first))
                    ? found.specs().get(first).gravity()
                    : rank != Accelerometers.Rank.LINEAR);
      }
    }
    return new Schema(
        channels,
        rateHz,
        labels,
        IntStream.range(0, symbols.length)
            .mapToObj(
                column ->
                    new ChannelSpec(
                        symbols[column], feels[column], found.specs().get(column).leastRateHz()))
            .toList());
  }

  private String unitOf(String channel) {
    String stated = new StatedUnits(units).of(channel, kindOf(channel));
    String usual =
        switch (kindOf(channel)) {
          case ACCELEROMETER -> "g";
          // A gyroscope beside an accelerometer in raw counts is most likely in counts too.
          case GYROSCOPE ->
              stated.isEmpty() && units.containsValue(ChannelSpec.COUNTS) ? "" : "rad/s";
          default -> "";
        };
    if (Units.isKnown(stated) && !usual.isEmpty() && Double.isNaN(Units.factor(stated, usual))) {
      throw new InputException(
          "--units gives "
              + channel
              + " the unit "
              + stated
              + ", which is of another quantity than "
              + usual
              + ".");
    }
    return stated.isEmpty() ? usual : stated;
  }

  /** Each unit of a schema with its channels, as a sentence lists them. */
  public static String describe(Schema schema) {
    Map<String, List<String>> byUnit = new LinkedHashMap<>();
    for (int column = 0; column < schema.width(); column++) {
      ChannelSpec spec = schema.specs().get(column);
      String unit =
          spec.unit().isEmpty()
              ? "as recorded"
              : "in " + spec.unit() + (spec.gravity() ? " with gravity" : "");
      byUnit.computeIfAbsent(unit, key -> new ArrayList<>()).add(schema.channels().get(column));
    }
    return byUnit.entrySet().stream()
        .map(unit -> String.join(", ", unit.getValue()) + " " + unit.getKey())
        .collect(Collectors.joining("; "));
  }
}
