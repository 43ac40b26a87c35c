package io.kinestream.models.signal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The axes of one sensor among a model's channels.
 *
 * @param columns the columns of x, y and z, and then of w for a quaternion
 */
public record Sensor(Channel first, int[] columns) {
  /** The three-axis sensors, in the order of their first columns. */
  public static List<Sensor> triads(List<String> channels) {
    return withAxes(channels, List.of("x", "y", "z"));
  }

  /** The four-component orientations. */
  public static List<Sensor> quaternions(List<String> channels) {
    return withAxes(channels, List.of("x", "y", "z", "w"));
  }

  public Channel.Kind kind() {
    return first.kind();
  }

  private static List<Sensor> withAxes(List<String> channels, List<String> axes) {
    Map<String, Map<String, Integer>> sensors = new LinkedHashMap<>();
    for (int column = 0; column < channels.size(); column++) {
      Channel channel = Channel.of(channels.get(column));
      if (!channel.axis().isEmpty()) {
        sensors
            .computeIfAbsent(channel.sensor(), name -> new HashMap<>())
            .put(channel.axis(), column);
      }
    }
    List<Sensor> found = new ArrayList<>();
    for (Map<String, Integer> byAxis : sensors.values()) {
      if (byAxis.keySet().equals(Set.copyOf(axes))) {
        int[] columns = axes.stream().mapToInt(axis -> requireNonNull(byAxis.get(axis))).toArray();
        found.add(new Sensor(Channel.of(channels.get(columns[0])), columns));
      }
    }
    return found;
  }
}
