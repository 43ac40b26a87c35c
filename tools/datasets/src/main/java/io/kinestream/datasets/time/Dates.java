package io.kinestream.datasets.time;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.Reading;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times of day. One instance follows one column, in the order of its rows. */
public final class Dates {
  private static final Pattern ANY =
      Pattern.compile("\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}([ T_].*)?|\\d+:\\d\\d.*");
  private static final Pattern TIME_OF_DAY =
      Pattern.compile("(?:(\\d{1,4}):)?(\\d{1,4}):([0-5]\\d)(?:[.,](\\d+))?");
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)[ T_]+(\\d\\d?)[:.](\\d\\d)(?:[:.](\\d\\d)(?:[.,:](\\d+))?)? ?(Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?",
          Pattern.CASE_INSENSITIVE);
  private static final long DAY_MICROS = 86_400_000_000L;

  private final Reading reading;
  private final Supplier<DateOrder> order;
  private @Nullable DateText known;
  private LocalDate knownDay = LocalDate.EPOCH;
  private @Nullable ZoneId knownZone;
  private @Nullable ZoneOffset lastOffset;
  private long last = Long.MIN_VALUE;
  private long days;

  /** The order is asked for only if a date leaves it open. */
  public Dates(Reading reading, Supplier<DateOrder> order) {
    this.reading = reading;
    this.order = order;
  }

  public static boolean looksLikeOne(String text) {
    if (ANY.matcher(text).matches()) {
      return !text.matches("\\d{1,3}(\\.\\d{3})+");
    }
    return !text.matches("[-+\\d.,]*") && (isOnlyADate(text) || DateText.of(text) != null);
  }

  public static boolean isOnlyADate(String text) {
    return DateText.isOnlyADate(text);
  }

  /** Whether a number is a date such as 20250520080000.020, or the same with no decimal point. */
  public static boolean isAllDigits(String text) {
    return text.matches("20\\d\\d(0[1-9]|1[0-2])\\d{8}(\\.\\d+|\\d{3})")
        && DateText.of(text) != null;
  }

  public static boolean isTimeOfDay(String text) {
    DateText parts = DateText.of(text);
    return TIME_OF_DAY.matcher(text).matches() || (parts != null && parts.date().isEmpty());
  }

  /** Microseconds since the epoch, or for a time without a date since the first midnight. */
  public long micros(String text, CsvTokenizer rows) {
    try {
      DateTimeFormatter format = reading.options.timeFormat;
      Matcher date = YEAR_FIRST.matcher(text);
      if (date.matches() && format == null) {
        return yearFirst(date);
      }
      if (format != null) {
        TemporalAccessor parsed =
            format.parseBest(text, Instant::from, LocalDateTime::from, LocalTime::from);
        return parsed instanceof Instant instant
            ? micros(instant)
            : parsed instanceof LocalDateTime local
                ? inZone(local)
                : pastMidnight(parsed.getLong(ChronoField.MICRO_OF_DAY));
      }
      DateText parts = TIME_OF_DAY.matcher(text).matches() ? null : DateText.of(text);
      if (parts != null) {
        return spelled(parts, rows);
      }
    } catch (DateTimeException | ArithmeticException e) {
      throw rows.error(
          NameMatching.quoted(text)
              + " is not a valid date"
              + (reading.options.timeFormat == null ? "." : " in the --time-format given."));
    }
    Matcher clock = TIME_OF_DAY.matcher(text);
    if (clock.matches()) {
      return pastMidnight(
          (3600L * part(clock, 1) + 60L * part(clock, 2) + part(clock, 3)) * 1_000_000
              + fraction(clock.group(4)));
    }
    throw rows.error(
        NameMatching.quoted(text)
            + " is neither a number nor a date and time of a known form. If it is a date, say how it is written, as in --time-format \"dd/MM/yyyy HH:mm:ss.SSS\".");
  }

  private long spelled(DateText parts, CsvTokenizer rows) {
    if (known == null || !known.date().equals(parts.date()) || !known.zone().equals(parts.zone())) {
      knownDay = parts.date().isEmpty() ? knownDay : parts.day(order);
      knownZone = parts.zoneId();
      known = parts;
    }
    boolean abbreviated = parts.zone().matches("[A-Z]{3,5}") && reading.options.timeZone != null;
    if (knownZone == null && !parts.zone().isEmpty() && !abbreviated) {
      throw rows.error(
          NameMatching.quoted(parts.zone())
              + " after the time is not one known time zone. Name the zone with --data-zone, or the whole form with --time-format.");
    }
    if (parts.date().isEmpty()) {
      return pastMidnight(parts.microOfDay());
    }
    LocalDateTime local = knownDay.atStartOfDay().plus(parts.microOfDay(), ChronoUnit.MICROS);
    return knownZone == null ? inZone(local) : inZone(local, knownZone);
  }

  private long yearFirst(Matcher date) {
    LocalDateTime local =
        LocalDateTime.of(
            part(date, 1),
            part(date, 2),
            part(date, 3),
            part(date, 4),
            part(date, 5),
            part(date, 6));
    String zone = date.group(8);
    long whole =
        zone == null
            ? inZone(local)
            : micros(
                local.toInstant(
                    Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone)));
    return whole + fraction(date.group(7));
  }

  private long inZone(LocalDateTime local) {
    ZoneId zone = reading.options.timeZone;
    if (zone == null && lastOffset == null) {
      reading.assume("Dates without a zone are in UTC (--data-zone).");
    }
    return inZone(local, zone == null ? ZoneOffset.UTC : zone);
  }

  private long inZone(LocalDateTime local, ZoneId zone) {
    // In the hour that autumn repeats, the order of the rows tells which pass this is.
    ZonedDateTime zoned = ZonedDateTime.ofLocal(local, zone, lastOffset);
    if (micros(zoned.toInstant()) + 1_800_000_000L < last) {
      zoned = zoned.withLaterOffsetAtOverlap();
    }
    lastOffset = zoned.getOffset();
    last = micros(zoned.toInstant());
    return last;
  }

  private long pastMidnight(long micros) {
    if (micros < 60_000_000 && last >= DAY_MICROS - 60_000_000) {
      days++;
    }
    last = micros;
    return micros + days * DAY_MICROS;
  }

  private static long micros(Instant instant) {
    return Math.multiplyExact(instant.getEpochSecond(), 1_000_000L) + instant.getNano() / 1000;
  }

  private static int part(Matcher matcher, int group) {
    return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
  }

  static long fraction(@Nullable String digits) {
    return digits == null ? 0 : (Long.parseLong((digits + "0000000").substring(0, 7)) + 5) / 10;
  }
}
