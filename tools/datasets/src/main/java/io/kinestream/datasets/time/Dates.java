package io.kinestream.datasets.time;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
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
import java.time.zone.ZoneOffsetTransition;
import java.util.Objects;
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
  private static final long UNBROKEN_MICROS = 300_000_000;

  private final Reading reading;
  private final Supplier<DateOrder> order;
  private @Nullable DateText known;
  private LocalDate knownDay = LocalDate.EPOCH;
  private @Nullable ZoneId knownZone;
  private @Nullable ZoneOffset lastOffset;
  private long last = Long.MIN_VALUE;
  private long days;

  private final @Nullable LocalClock clock;

  /** The offset of a clock that ignores summer time. */
  private @Nullable ZoneOffset kept;

  /** The last year-first date before and after its fraction, which the next rows mostly share. */
  private String second = "";

  private String afterFraction = "";
  private long secondMicros;

  /**
   * Prepares to read a column.
   *
   * @param clock that of consecutive samples; null for dates that do not follow each other
   * @param order asked only if a date leaves the order open
   */
  public Dates(Reading reading, @Nullable LocalClock clock, Supplier<DateOrder> order) {
    this.reading = reading;
    this.clock = clock;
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
    long fraction = fractionOfSameSecond(text);
    if (fraction >= 0) {
      return secondMicros + fraction;
    }
    try {
      DateTimeFormatter format = reading.options.timeFormat;
      Matcher date = YEAR_FIRST.matcher(text);
      if (date.matches() && format == null) {
        return yearFirst(text, date);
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

  /** The microseconds of a date in the same second as the last one; negative for any other. */
  private long fractionOfSameSecond(String text) {
    int end = text.length() - afterFraction.length();
    if (second.isEmpty()
        || end <= second.length()
        || !text.startsWith(second)
        || !text.endsWith(afterFraction)) {
      return -1;
    }
    long tenths = 0;
    long weight = 1_000_000;
    for (int at = second.length(); at < end; at++, weight /= 10) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      tenths += digit * weight;
    }
    return (tenths + 5) / 10;
  }

  private long yearFirst(String text, Matcher date) {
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
    second = date.group(7) == null ? "" : text.substring(0, date.start(7));
    afterFraction = date.group(7) == null ? "" : text.substring(date.end(7));
    secondMicros = whole;
    return whole + fraction(date.group(7));
  }

  private long inZone(LocalDateTime local) {
    if (kept == null && clock != null && clock.ofDevice()) {
      kept = clock.offsetAt(local);
    }
    if (kept != null) {
      return micros(local.toInstant(kept));
    }
    ZoneId zone = reading.options.timeZone;
    if (zone == null && lastOffset == null) {
      reading.assume("Dates without a zone are in UTC (--data-zone).");
    }
    return zone == null || clock == null
        ? inZone(local, zone == null ? ZoneOffset.UTC : zone)
        : acrossChanges(local, zone, clock.source());
  }

  /** A logger's clock follows a change of the zone's only if its stamps leap with it. */
  private long acrossChanges(LocalDateTime local, ZoneId zone, Source source) {
    ZoneOffset before = lastOffset;
    long previous = last;
    long micros = inZone(local, zone);
    if (Objects.equals(before, lastOffset)) {
      return micros;
    }
    ZoneOffsetTransition change = zone.getRules().getTransition(local);
    if (change != null && change.isGap()) {
      kept = change.getOffsetBefore();
    } else if (before != null
        && Math.abs(micros(local.toInstant(before)) - previous) < UNBROKEN_MICROS) {
      kept = before;
    }
    if (kept != null) {
      reading.warn(
          source
              + ": its clock ignores the change of clocks on "
              + local.toLocalDate()
              + ", and was read as staying at "
              + kept
              + ".");
      return micros(local.toInstant(kept));
    }
    long hole = before == null ? 0 : Math.abs(micros - previous);
    if (hole >= UNBROKEN_MICROS && hole < 30 * DAY_MICROS) {
      reading.warn(
          source
              + ": the clocks changed in the hole before "
              + local
              + ". If the logger's clock did not, the times from there on are an hour off; then give its offset, "
              + before
              + ", as the zone.");
    }
    return micros;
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
