package io.kinestream.datasets.table;

import io.kinestream.datasets.csv.CsvTokenizer;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of a maker's table before its columns are. Whatever is left unset is detected. */
public final class TableForm {
  /** The format, in words; empty for a table of no known maker. */
  public final String format;

  /** The make, model and serial number. */
  public String device;

  /** What the file holds in place of motion, as in "is a Polar's HR"; empty if it holds motion. */
  public String otherContent = "";

  /** The subject that the file's path gives. */
  public @Nullable String subject;

  /** The titles of a table that has none. */
  public List<String> titles = List.of();

  /** Whether those titles are only the likeliest, which the user is then told. */
  public boolean guessed;

  /** Where a table with such titles has its first row. */
  public CsvTokenizer.Position start = CsvTokenizer.Position.START;

  /** Gives a title the name and unit that it stands for, or nothing if it is no channel. */
  public UnaryOperator<String> meaning = UnaryOperator.identity();

  /** The title of the column that divides the table into sessions; empty if there is none. */
  public String sessionTitle = "";

  /** What the accelerometer's values are multiplied by, to be in their unit. */
  public double scale = 1;

  /** Whether the clock is a research device's, which ignores summer time. */
  public boolean deviceClock;

  /** How far the clock is from UTC. */
  public @Nullable ZoneOffset offset;

  /** The rate of rows that have no stamps, or 0. */
  public double rateHz;

  /** The time of the first row, if the file states it apart from the rows. */
  public long startMicros;

  /** The name that a device's consecutive files share, which makes them one recording. */
  public @Nullable String series;

  public TableForm(String format) {
    this.format = format;
    device = format;
  }

  /** That of a maker's file that lies beside the motion sensors' files. */
  public static TableForm beside(String otherContent) {
    TableForm form = new TableForm("");
    form.otherContent = otherContent;
    return form;
  }

  /** The titles of a sensor's x, y and z. */
  public static List<String> axes(String sensor, String unit) {
    return Stream.of("x", "y", "z").map(axis -> title(sensor, axis, unit)).toList();
  }

  /** The title of one axis; the unit may be empty. */
  public static String title(String sensor, String axis, String unit) {
    return sensor + "_" + axis.toLowerCase(Locale.ROOT) + (unit.isEmpty() ? "" : " (" + unit + ")");
  }
}
