package io.kinestream.datasets.exports;

import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.SensorFile;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.datasets.time.LocalClock;
import io.kinestream.models.InputException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The mHealth format: {@code SUBJECT/MasterSynced/YYYY/MM/DD/HH/}, with a file for each sensor and
 * hour, whose name gives the device, the kind of data, the start and the clock's offset.
 */
public final class MHealth implements TableLayout {
  private static final Pattern NAME =
      Pattern.compile(
          "(?<make>[^-.]+)-?(?<data>[^-.]*)[^.]*\\.(?<id>[^-.]*)[^.]*\\.(?<start>\\d{4}(-\\d\\d){5})-\\d{3}"
              + "-(?<sign>[MP])(?<h>\\d\\d)(?<m>\\d\\d)\\.(?<kind>[a-z]+)");
  private static final Pattern BELOW_SUBJECT =
      Pattern.compile("(/MasterSynced(/.*)?|/\\d{4}[-/]\\d\\d[-/]\\d\\d(/\\d\\d[^/]*)?)$");

  /** Converters write g under titles that end in METERS_PER_SECOND_SQUARED, so no unit is taken. */
  private static final Pattern AXIS = Pattern.compile("([XYZ])(_.*)?");

  private static final int HOUR_AT = "uuuu-MM-dd-".length();
  private static final DateTimeFormatter START =
      DateTimeFormatter.ofPattern("uuuu-MM-dd-HH-mm-ss", Locale.ROOT);

  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    Source source = head.source();
    Matcher name = NAME.matcher(source.stem());
    boolean named = name.matches();
    if (!named && head.lineWith("HEADER_TIME_?STAMP").isEmpty()) {
      return null;
    }
    String sensor = named ? sensorOf(name.group("data")) : "acc";
    boolean hasAxes = head.lines().isEmpty() || head.lineWith("(?i)(.*_)?X(_.*)?").isPresent();
    if (named
        ? sensor.isEmpty()
            || !name.group("kind").equals("sensor")
            || source.path().contains("/Derived/")
        : !hasAxes) {
      return TableForm.beside("is none of mHealth's files of raw motion");
    }
    TableForm form = new TableForm("mHealth");
    SensorFile own = SensorFile.of(source.stem());
    String channel = named || own == null ? sensor : own.sensor();
    form.meaning =
        title -> {
          Matcher axis = AXIS.matcher(title);
          return axis.matches() ? TableForm.title(channel, axis.group(1), "") : title;
        };
    String above = BELOW_SUBJECT.matcher(source.folder()).replaceFirst("");
    boolean inTree = !above.equals(source.folder());
    String folder = above.substring(above.lastIndexOf('/') + 1);
    if (named) {
      describe(form, name, source);
      boolean ownFolder =
          source.folder().contains("/MasterSynced")
              || (above.contains("/")
                  && (inTree || !name.group("start").startsWith(folder, HOUR_AT)));
      form.subject =
          ownFolder || name.group("id").matches("(?i)|NONE|NA") ? folder : name.group("id");
    } else if (inTree) {
      form.subject = folder;
    }
    return form;
  }

  /** The start of the channels' names; empty for data that is no raw motion. */
  private static String sensorOf(String data) {
    String kind = data.toLowerCase(Locale.ROOT).replaceFirst("(un)?calibrated$|raw$", "");
    if (kind.matches("|none|na|accel(eration|erometer)?")) {
      return "acc";
    }
    return kind.matches("gyro(scope)?|angular(speed|velocity)")
        ? "gyro"
        : kind.matches("magnet(ometer|icfield)") ? "mag" : "";
  }

  private static void describe(TableForm form, Matcher name, Source source) {
    form.series = name.group("make") + "-" + name.group("id");
    if (!name.group("make").equalsIgnoreCase("NONE")) {
      form.device = DeviceName.of(name.group("make"), name.group("id"));
    }
    form.deviceClock = true;
    form.offset =
        LocalClock.offsetOf(
            name.group("sign").equals("M") ? "-" : "+", name.group("h"), name.group("m"));
    try {
      form.startMicros =
          1_000_000
              * LocalDateTime.parse(name.group("start"), START)
                  .toEpochSecond(Objects.requireNonNullElse(form.offset, ZoneOffset.UTC));
    } catch (DateTimeException e) {
      throw new InputException(source + ": the start in its name is not a valid date.", e);
    }
  }
}
