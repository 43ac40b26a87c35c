package io.kinestream.models.methods.common;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Sensor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A quaternion among the channels, as the columns of w, x, y and z. */
public record Orientation(int w, int x, int y, int z) {
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)((?:.*[^a-z])?q(?:uat(?:ernion)?)?[^a-z0-9]?)([0-4])((?:\\D.*)?)");

  /**
   * Finds quaternions whose parts are named by axis, as in {@code quat_w}, or numbered from 0 or 1,
   * as in {@code quat_1_left}.
   *
   * @param scalarFirst whether the first of four numbered parts is w
   */
  public static List<Orientation> among(List<String> channels, boolean scalarFirst) {
    List<Orientation> found = new ArrayList<>();
    for (Sensor sensor : Sensor.quaternions(channels)) {
      int[] columns = sensor.columns();
      found.add(new Orientation(columns[3], columns[0], columns[1], columns[2]));
    }
    Map<String, SortedMap<String, Integer>> numbered = new LinkedHashMap<>();
    for (int column = 0; column < channels.size(); column++) {
      int at = column;
      Matcher name = NUMBERED.matcher(channels.get(column));
      if (name.matches() && found.stream().noneMatch(known -> known.has(at))) {
        numbered
            .computeIfAbsent(name.group(1) + name.group(3), sensor -> new TreeMap<>())
            .put(name.group(2), column);
      }
    }
    for (SortedMap<String, Integer> parts : numbered.values()) {
      if (parts.size() == 4) {
        int[] c = parts.values().stream().mapToInt(column -> column).toArray();
        found.add(
            scalarFirst
                ? new Orientation(c[0], c[1], c[2], c[3])
                : new Orientation(c[3], c[0], c[1], c[2]));
      }
    }
    return found;
  }

  boolean has(int column) {
    return column == w || column == x || column == y || column == z;
  }

  /** Writes roll, pitch and yaw in radians (z-y'-x''). The quaternion need not have length one. */
  public void angles(Frames samples, int row, double[] out, int at) {
    double a = samples.value(row, w);
    double b = samples.value(row, x);
    double c = samples.value(row, y);
    double d = samples.value(row, z);
    double norm = a * a + b * b + c * c + d * d;
    out[at] = Math.atan2(2 * (a * b + c * d), a * a - b * b - c * c + d * d);
    out[at + 1] = norm > 0 ? Math.asin(Math.max(-1, Math.min(1, 2 * (a * c - b * d) / norm))) : 0;
    out[at + 2] = Math.atan2(2 * (a * d + b * c), a * a + b * b - c * c - d * d);
  }
}
