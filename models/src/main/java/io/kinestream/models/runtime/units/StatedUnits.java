package io.kinestream.models.runtime.units;

import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Units;
import java.util.Map;
import java.util.TreeMap;

/** Finds a channel's unit among those that a packet states. */
public final class StatedUnits {
  private final Map<String, String> units;
  private final Map<String, String> bySensor = new TreeMap<>();
  private final Map<Channel.Kind, String> byKind = new TreeMap<>();

  public StatedUnits(Map<String, String> units) {
    this.units = units;
    new TreeMap<>(units)
        .forEach(
            (name, unit) -> {
              Channel key = Channel.of(name);
              if (key.axis().isEmpty()) {
                bySensor.put(key.sensor(), unit);
                Channel.Kind kind =
                    key.kind() == Channel.Kind.OTHER ? Channel.of(name + "_x").kind() : key.kind();
                if (kind != Channel.Kind.OTHER
                    && key.sensor().matches("acc\\p{L}*|gyr\\p{L}*|mag\\p{L}*|emg")) {
                  byKind.put(kind, unit);
                }
              }
            });
  }

  /**
   * The unit under the channel's name, or else its sensor's, or else its kind's, in its usual
   * spelling; empty if there is none.
   *
   * @param kind what the channel is taken for, which a name such as {@code x} does not say
   */
  public String of(String channel, Channel.Kind kind) {
    String unit = units.get(channel);
    if (unit == null) {
      unit = bySensor.getOrDefault(Channel.of(channel).sensor(), byKind.getOrDefault(kind, ""));
    }
    return Units.symbol(unit.strip());
  }
}
