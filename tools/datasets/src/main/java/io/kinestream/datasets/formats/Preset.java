package io.kinestream.datasets.formats;

import io.kinestream.datasets.Format;
import io.kinestream.datasets.Reading;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a known source's tables leave unsaid.
 *
 * @param rateHz the rate of a table without a clock, or 0 if it is not known
 * @param subject the subject that the file's name gives, if any
 * @param codes the names of labels that are written as numbers
 */
public record Preset(
    String format,
    double rateHz,
    @Nullable String subject,
    Map<Integer, String> codes,
    UnaryOperator<String> unitOf) {
  private static final Pattern HUGADB_NAME = Pattern.compile("(?i)HuGaDB_v\\d_.*_(\\d+)_\\d+");
  private static final List<String> HUGADB_LABELS =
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

  public static Preset of(Columns columns, Reading reading) {
    Table table = columns.table;
    Format format = reading.options.format;
    boolean bare = format == null && columns.time < 0 && columns.subject < 0;
    boolean hugadb = table.find("acc_rf_x") >= 0 && table.find("act") >= 0;
    if (format == Format.HUGADB || (bare && hugadb)) {
      require(hugadb, table, "HuGaDB's, which run from acc_rf_x to act");
      return hugadb(columns, reading);
    }
    if ((format != null && format.isEnabl3s()) || (bare && Enabl3s.fits(table))) {
      require(Enabl3s.fits(table), table, "those of ENABL3S, such as Right_Shank_Ax and Mode");
      return Enabl3s.preset(columns);
    }
    if (table.find("SampleTimeFine") >= 0) {
      return export(
          "Xsens DOT export",
          name ->
              switch (name.toLowerCase(Locale.ROOT).replaceFirst("_[xyz]$", "")) {
                case "acc", "freeacc" -> "m/s^2";
                case "gyr" -> "deg/s";
                case "euler" -> "deg";
                default -> "";
              });
    }
    return export(columns.names.equals(table.names) ? "CSV" : "Shimmer export", name -> "");
  }

  private static Preset export(String format, UnaryOperator<String> unitOf) {
    return new Preset(format, 0, null, Map.of(), unitOf);
  }

  private static void require(boolean fits, Table table, String expected) {
    if (!fits) {
      throw table.headerError("the columns are not " + expected + ". Check --format.");
    }
  }

  private static Preset hugadb(Columns columns, Reading reading) {
    Matcher name = HUGADB_NAME.matcher(columns.table.source.stem());
    reading.assume("HuGaDB's values are 16-bit counts: 32768 is 2 g, or 2000 deg/s.");
    return new Preset(
        "HuGaDB",
        59,
        name.matches() ? "s" + name.group(1) : null,
        columns.label == columns.table.find("act") ? numbered(HUGADB_LABELS, 1) : Map.of(),
        channel -> "counts");
  }

  static Map<Integer, String> numbered(List<String> labels, int first) {
    return IntStream.range(0, labels.size())
        .boxed()
        .collect(Collectors.toUnmodifiableMap(i -> i + first, labels::get));
  }
}
