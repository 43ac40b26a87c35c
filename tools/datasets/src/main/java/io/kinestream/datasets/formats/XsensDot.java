package io.kinestream.datasets.formats;

import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.samples.Preset;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.table.Columns;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The exports of Xsens DOT, which state no units. */
final class XsensDot implements TableLayout {
  @Override
  public @Nullable Preset presetOf(Columns columns, Reading reading) {
    return columns.table.find("SampleTimeFine") < 0
        ? null
        : Preset.export("Xsens DOT export", XsensDot::unitOf);
  }

  private static String unitOf(String channel) {
    return switch (channel.toLowerCase(Locale.ROOT).replaceFirst("_[xyz]$", "")) {
      case "acc", "freeacc" -> "m/s^2";
      case "gyr" -> "deg/s";
      case "euler" -> "deg";
      default -> "";
    };
  }
}
