package io.kinestream.datasets.exports;

import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Polar Sensor Logger's files, one for each sensor, whose axes differ only in their units. */
public final class PolarLogger implements TableLayout {
  private static final Pattern AXIS = Pattern.compile("([XYZ]) ?\\[(.*)]");
  private static final Pattern DEVICE =
      Pattern.compile("(?i)Polar_([a-z0-9_]+?)_(\\p{XDigit}{8})_");

  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    Optional<FileHead.Line> header = head.lineWith("(?i)Phone (Data RX )?timestamp");
    if (header.isEmpty()) {
      return null;
    }
    List<String> titles = header.get().cells();
    if (titles.stream().noneMatch(AXIS.asMatchPredicate())) {
      return Sensor.triads(titles).isEmpty()
          ? TableForm.beside("holds another of a Polar's signals")
          : null;
    }
    TableForm form = new TableForm("Polar Sensor Logger export");
    Matcher device = DEVICE.matcher(head.source().name());
    if (device.find()) {
      form.device = DeviceName.of("Polar", device.group(1).replace('_', ' '), device.group(2));
    }
    form.meaning = PolarLogger::meaning;
    return form;
  }

  private static String meaning(String title) {
    Matcher axis = AXIS.matcher(title);
    if (!axis.matches()) {
      return title;
    }
    String unit = axis.group(2).equals("G") ? "gauss" : axis.group(2);
    String sensor =
        Double.isFinite(Units.factor(unit, "g"))
            ? "acc"
            : Double.isFinite(Units.factor(unit, "T")) ? "mag" : "gyro";
    return TableForm.title(sensor, axis.group(1), unit);
  }
}
