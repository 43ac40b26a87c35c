package io.kinestream.datasets.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The unit of the numbers in a time column. */
public enum ClockUnit {
  SECONDS(1e6, "s|secs?|seconds?"),
  MILLISECONDS(1e3, "ms|msecs?|millis|milliseconds?"),
  MICROSECONDS(1, "[uµμ]s|[uµμ]secs?|micros|microseconds?"),
  NANOSECONDS(1e-3, "ns|nsecs?|nanos|nanoseconds?"),
  MINUTES(60e6, "min|minutes?"),
  HOURS(3600e6, "h|hours?"),
  DAYS(86_400e6, "d|days?");

  /** The start of 1970 in a spreadsheet's count of days. */
  public static final int SHEET_1970 = 25_569;

  /** The units that can be told from the values alone. */
  public static final List<ClockUnit> USUAL =
      List.of(SECONDS, MILLISECONDS, MICROSECONDS, NANOSECONDS);

  public final double micros;
  private final String spellings;

  ClockUnit(double micros, String spellings) {
    this.micros = micros;
    this.spellings = spellings;
  }

  public static @Nullable ClockUnit named(String text) {
    String plain = text.toLowerCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(unit -> plain.matches(unit.spellings))
        .findFirst()
        .orElse(null);
  }

  /** The unit in which a number is a date from 1990 to 2100, if there is one. */
  public static @Nullable ClockUnit ofEpoch(double value) {
    return USUAL.stream().filter(unit -> isEpoch(value * unit.micros)).findFirst().orElse(null);
  }

  public static boolean isEpoch(double micros) {
    return micros > 6.3e14 && micros < 4.1e15;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
