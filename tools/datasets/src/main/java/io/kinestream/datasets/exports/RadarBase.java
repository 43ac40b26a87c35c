package io.kinestream.datasets.exports;

import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.SensorFile;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * RADAR-base's output: {@code PROJECT/USER/TOPIC/YYYYMMDD_HH00.csv.gz}. Every three-axis sensor has
 * the same columns, so only the topic tells which it is.
 */
public final class RadarBase implements TableLayout {
  /** An hour's zip is like a folder with the hour's name. */
  private static final Pattern PATH =
      Pattern.compile(
          "(?:.*/)?(?<user>[^/]+)/(?<topic>(?:android|apple|ios|connect|application|questionnaire)_\\w+)"
              + "(?:/\\d{8}_\\d{4}[^/]*){1,2}");

  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    Source source = head.source();
    Matcher path = PATH.matcher(source.path());
    boolean inTree = path.matches();
    if (!inTree && head.lineWith("value\\.time").isEmpty()) {
      return null;
    }
    String folder = source.folder().substring(source.folder().lastIndexOf('/') + 1);
    String topic =
        inTree
            ? path.group("topic")
            : SensorFile.of(source.stem()) != null ? source.stem() : folder;
    SensorFile sensor = SensorFile.of(topic);
    if (inTree ? sensor == null : head.lineWith("value\\.x").isEmpty()) {
      return TableForm.beside("holds another of RADAR-base's topics");
    }
    TableForm form = new TableForm("RADAR-base");
    if (inTree && sensor != null) {
      form.device = DeviceName.of(form.format, sensor.rest().replace('_', ' '));
      form.subject = path.group("user");
    }
    form.meaning = title -> meaning(title, sensor);
    form.sessionTitle = "key.sourceId";
    form.series = inTree && sensor != null ? sensor.rest() : "radar";
    return form;
  }

  private static String meaning(String title, @Nullable SensorFile sensor) {
    return switch (title) {
      case "key.userId" -> "subject";
      case "value.time" -> "time (s)";
      case "value.x", "value.y", "value.z" -> {
        String axis = title.substring(title.length() - 1);
        yield sensor == null ? axis : TableForm.title(sensor.sensor(), axis, unitOf(sensor));
      }
      default -> title.matches("key\\..*|value\\.timeReceived") ? "" : title;
    };
  }

  /** The schemas of other devices' gyroscopes and magnetometers differ in their units. */
  private static String unitOf(SensorFile sensor) {
    boolean phone = sensor.rest().endsWith("phone");
    return switch (sensor.sensor()) {
      case "acc" -> phone || sensor.rest().contains("empatica") ? "g" : "";
      case "gyro" -> phone ? "rad/s" : "";
      default -> "";
    };
  }
}
