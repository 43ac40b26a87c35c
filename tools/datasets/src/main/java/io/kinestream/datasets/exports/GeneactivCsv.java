package io.kinestream.datasets.exports;

import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.datasets.time.Dates;
import io.kinestream.datasets.time.LocalClock;
import io.kinestream.models.InputException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * GENEActiv's export: 100 lines of details, then rows with no header of a date, three axes, light,
 * the button and the temperature.
 */
public final class GeneactivCsv implements TableLayout {
  private static final List<String> TITLES =
      List.of("time", "acc_x (g)", "acc_y (g)", "acc_z (g)", "light", "button", "temperature");

  /** An epoch's row adds the sum of the norms, three deviations and the peak of light. */
  private static final int EPOCH_COLUMNS = 12;

  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    if (!detail(head, "Device Type").toLowerCase(Locale.ROOT).startsWith("genea")
        && detail(head, "Device Unique Serial Code").isEmpty()) {
      return null;
    }
    List<FileHead.Line> rows =
        head.lines().stream()
            .filter(line -> line.cells().size() > 3 && Dates.looksLikeOne(line.cell(0)))
            .toList();
    if (rows.isEmpty()) {
      throw new InputException(head.source() + ": no samples follow its GENEActiv header.");
    }
    if (rows.get(0).cells().size() == EPOCH_COLUMNS || isInWholeSeconds(rows)) {
      throw new InputException(
          head.source()
              + " holds GENEActiv's means for each epoch, not acceleration. Export raw data, or give the .bin.");
    }
    TableForm form = new TableForm("GENEActiv CSV");
    form.device =
        DeviceName.of(
            "GENEActiv", detail(head, "Device Model"), detail(head, "Device Unique Serial Code"));
    form.start = rows.get(0).position();
    form.titles = TITLES;
    form.meaning = title -> TITLES.indexOf(title) > 3 ? "" : title;
    form.deviceClock = true;
    form.offset = LocalClock.offsetOf(detail(head, "Time Zone"));
    return form;
  }

  /** Whether the rows differ in their stamps, but not in the fractions of them. */
  private static boolean isInWholeSeconds(List<FileHead.Line> rows) {
    List<String> stamps = rows.stream().map(row -> row.cell(0)).distinct().toList();
    return stamps.size() == rows.size()
        && rows.size() > 2
        && stamps.stream()
                .map(stamp -> stamp.replaceFirst(".*? \\d+:\\d+(:\\d+)?", ""))
                .distinct()
                .count()
            == 1;
  }

  private static String detail(FileHead head, String name) {
    return head.lines().stream()
        .filter(line -> line.cell(0).equalsIgnoreCase(name))
        .map(line -> line.cell(1))
        .findFirst()
        .orElse("");
  }
}
