package io.kinestream.datasets.formats;

import io.kinestream.datasets.reading.Format;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.samples.Preset;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The conventions of the HuGaDB data set. */
final class Hugadb implements TableLayout {
  private static final Pattern NAME = Pattern.compile("(?i)HuGaDB_v\\d_.*_(\\d+)_\\d+");
  private static final List<String> LABELS =
      List.of(
          "walking",
          "running",
          "going_up",
          "going_down",
          "sitting",
          "sitting_down",
          "standing_up",
          "standing",
          "bicycling",
          "up_by_elevator",
          "down_by_elevator",
          "sitting_in_car");

  @Override
  public @Nullable Preset presetOf(Columns columns, Reading reading) {
    Table table = columns.table;
    Format format = reading.options.format;
    boolean fits = table.find("acc_rf_x") >= 0 && table.find("act") >= 0;
    if (format != Format.HUGADB && !(format == null && columns.isBare() && fits)) {
      return null;
    }
    if (!fits) {
      throw table.headerError(
          "the columns are not HuGaDB's, which run from acc_rf_x to act. Check --format.");
    }
    Matcher name = NAME.matcher(table.source.stem());
    reading.assume("HuGaDB's values are 16-bit counts: 32768 is 2 g, or 2000 deg/s.");
    return new Preset(
        "HuGaDB",
        59,
        name.matches() ? "s" + name.group(1) : null,
        columns.label == table.find("act") ? Preset.numbered(LABELS, 1) : Map.of(),
        channel -> "counts");
  }
}
