package io.kinestream.datasets.samples;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.HeaderDetector;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file named after the sensor that it holds, as phyphox, MetaWear and Sensor Logger write them.
 *
 * @param sensor the start of its channels' names, such as {@code acc}
 * @param rest the name without the sensor and its rate, which the files of one recording share
 */
public record SensorFile(String sensor, String rest) {
  private record Kind(String sensor, Pattern pattern) {
    Kind(String sensor, String words) {
      this(
          sensor,
          Pattern.compile("(?i)(?<![a-z])(" + words + ")(data)?([ _-]?uncalibrated)?(?![a-z])"));
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind("linear_acc", "linear[ _-]?acc(el(eration|erometer)?)?"),
          new Kind("total_acc", "total[ _-]?acceleration"),
          new Kind("acc", "acc(el(eration|erometer)?)?"),
          new Kind("gyro", "gyro?|gyroscope"),
          new Kind("mag", "magn?|magnetometer|magnetic[ _-]?field"),
          new Kind("gravity", "gravity"),
          new Kind("quat", "quaternions?"),
          new Kind("orientation", "orientation|euler[ _-]?angles"),
          new Kind("emg", "emg"));

  /** Null if the name, without its extension, has no sensor in it. */
  public static @Nullable SensorFile of(String stem) {
    for (Kind kind : KINDS) {
      Matcher found = kind.pattern.matcher(stem);
      if (found.find()) {
        String rest = stem.substring(0, found.start()) + stem.substring(found.end());
        rest =
            rest.replaceAll("(?i)[\\d.]+ ?Hz(_\\d+(\\.\\d+)+)?", "")
                .replaceAll("^[ _.-]+|[ _.-]+$", "")
                .replace("__", "_");
        return new SensorFile(
            kind.sensor
                + (found.group().toLowerCase(Locale.ROOT).endsWith("uncalibrated")
                    ? "_uncalibrated"
                    : ""),
            rest);
      }
    }
    return null;
  }

  /** The channel for a column such as {@code x-axis}, {@code Gyroscope x} or {@code qw}. */
  String channel(String column) {
    String key = ChannelNames.key(column);
    String words = key.substring(0, key.indexOf('_'));
    String axis = key.substring(key.indexOf('_') + 1);
    if (words.matches("q[xyzw]")) {
      return "quat_" + words.charAt(1);
    }
    if (axis.length() == 1 && words.matches("|(linear)?acc|gyro|mag|magneticfield|gravity")) {
      return sensor + "_" + axis;
    }
    return words.contains(NameMatching.plain(sensor))
        ? column
        : sensor + "_" + String.join("_", NameMatching.words(column));
  }

  /** Whether Sensor Logger's Metadata.csv is an iPhone's that did not standardise its signs. */
  static boolean hasIphoneSigns(Source metadata, ReadOptions options) {
    HeaderDetector head =
        HeaderDetector.of(metadata, options.encoding, CsvTokenizer.Position.START);
    if (head.rows.size() < 2) {
      return false;
    }
    List<String> names = head.rows.get(0).cells();
    List<String> cells = head.rows.get(1).cells();
    Map<String, String> facts = new HashMap<>();
    for (int i = 0; i < Math.min(names.size(), cells.size()); i++) {
      facts.put(names.get(i), cells.get(i));
    }
    return "ios".equals(facts.get("platform")) && !"true".equals(facts.get("standardisation"));
  }

  /** The unit in Sensor Logger's files, which name none. */
  String sensorLoggerUnit() {
    return switch (sensor) {
      case "acc", "total_acc", "gravity" -> "m/s^2";
      case "gyro", "gyro_uncalibrated" -> "rad/s";
      case "mag", "mag_uncalibrated" -> "uT";
      default -> "";
    };
  }
}
