package io.kinestream.datasets.reading;

import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Schema;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** What the files do not say for themselves. Whatever is left unset is detected. */
public final class ReadOptions {
  /** As the name of a column, says that there is no such column. */
  public static final String NO_COLUMN = "none";

  public @Nullable Format format;
  public List<String> subjects = List.of();
  public double rateHz;
  public @Nullable Charset encoding;
  public @Nullable NumberStyle numbers;
  public @Nullable String timeColumn;
  public @Nullable ClockUnit timeUnit;
  public @Nullable DateTimeFormatter timeFormat;
  public @Nullable ZoneId timeZone;
  public @Nullable String subjectColumn;
  public @Nullable String sessionColumn;
  public @Nullable String labelColumn;
  public @Nullable String subjectName;
  public @Nullable Pattern subjectPattern;
  public @Nullable ZoneId deviceZone;
  public @Nullable LabelPattern labelPattern;

  /**
   * Whether a file that cannot be opened is listed instead of refused. Tables of labels are then
   * not read.
   */
  public boolean skipUnreadable;

  public @Nullable Path labels;
  public List<String> ignoredColumns = List.of();
  public List<String> mappings = List.of();
  public List<String> conversions = List.of();
  public List<String> modelChannels = List.of();

  public ReadOptions format(Format value) {
    format = value;
    return this;
  }

  /** Keeps only these subjects. {@code 3}, {@code 03} and {@code S03} all find {@code s03}. */
  public ReadOptions subjects(List<String> names) {
    subjects = List.copyOf(names);
    return this;
  }

  /** The sampling rate of files that have no clock, or one too coarse to tell the rate. */
  public ReadOptions rateHz(double value) {
    if (!(value >= 1 && value <= Schema.MAX_RATE_HZ)) {
      throw new InputException("--rate is from 1 to 10000 Hz, not " + value + ".");
    }
    rateHz = value;
    return this;
  }

  /** The encoding of files without a byte-order mark, if it is not UTF-8. */
  public ReadOptions encoding(String name) {
    try {
      encoding = Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "The encoding \"" + name + "\" is unknown. Try windows-1252, GBK or Shift_JIS.", e);
    }
    return this;
  }

  /** Either {@code point} or {@code comma}. The other mark may then divide thousands. */
  public ReadOptions decimalMark(String name) {
    numbers =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "point", "." -> NumberStyle.POINT;
          case "comma", "," -> NumberStyle.COMMA;
          default ->
              throw new InputException("--decimal-mark is point or comma, not \"" + name + "\".");
        };
    return this;
  }

  public ReadOptions timeColumn(String name) {
    timeColumn = name;
    return this;
  }

  /** The unit of numbers in the time column, such as {@code ms}. */
  public ReadOptions timeUnit(String name) {
    timeUnit = ClockUnit.named(name);
    if (timeUnit == null) {
      throw new InputException("--time-unit is s, ms, us, ns, min, h or d, not \"" + name + "\".");
    }
    return this;
  }

  /** A {@link DateTimeFormatter} pattern for dates that are not written year first. */
  public ReadOptions timeFormat(String pattern) {
    try {
      timeFormat = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--time-format \"" + pattern + "\" is no pattern: " + e.getMessage(), e);
    }
    return this;
  }

  /** The zone of dates that name none. */
  public ReadOptions timeZone(String name) {
    timeZone = zone(name);
    return this;
  }

  /** The zone of research devices' clocks, whatever their files state. */
  public ReadOptions deviceZone(String name) {
    deviceZone = zone(name);
    return this;
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new InputException(
          "The time zone \"" + name + "\" is unknown. Use a name such as Europe/Paris.", e);
    }
  }

  public ReadOptions subjectColumn(String name) {
    subjectColumn = name;
    return this;
  }

  /** A column whose values divide a file into sessions. */
  public ReadOptions sessionColumn(String name) {
    sessionColumn = name;
    return this;
  }

  public ReadOptions labelColumn(String name) {
    labelColumn = name;
    return this;
  }

  /** The subject of tables that have no subject column. */
  public ReadOptions subjectName(String name) {
    subjectName = name;
    return this;
  }

  /** Finds the subject in a file's path: the first group of the expression, or its whole match. */
  public ReadOptions subjectPattern(String regex) {
    subjectPattern = pattern("--subject-pattern", regex);
    return this;
  }

  /** Finds a label for the whole of each recording in its path, in the same way. */
  public ReadOptions labelPattern(String regex) {
    labelPattern = new LabelPattern(pattern("--label-pattern", regex));
    return this;
  }

  private static Pattern pattern(String option, String regex) {
    try {
      return Pattern.compile(regex);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          option + " is no regular expression: " + e.getDescription() + ".", e);
    }
  }

  /** A table of start, end and label, which replaces the recordings' own labels. */
  public ReadOptions labels(Path file) {
    labels = file;
    return this;
  }

  /** Columns that are not channels; {@code *} stands for any text. */
  public ReadOptions ignoredColumns(List<String> patterns) {
    ignoredColumns = List.copyOf(patterns);
    return this;
  }

  /** Renamings, as {@code COLUMN=CHANNEL} or {@code Accel_WR_*=acc_*}. */
  public ReadOptions mappings(List<String> assignments) {
    mappings = List.copyOf(assignments);
    return this;
  }

  /** Changes of unit, as {@code acc=g}, {@code acc=m/s^2:g} or {@code acc=0.001}. */
  public ReadOptions conversions(List<String> assignments) {
    conversions = List.copyOf(assignments);
    return this;
  }

  /** Gives a column such as {@code Accel X} the spelling of a model's channel {@code acc_x}. */
  public ReadOptions modelChannels(List<String> names) {
    modelChannels = List.copyOf(names);
    return this;
  }
}
