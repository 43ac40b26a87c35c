package io.kinestream.models.summary;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Locale;

/** The lengths of time that summaries cover, as the clocks of a time zone show them. */
public enum PeriodUnit {
  MINUTE,
  HOUR,
  DAY;

  /** The name in records and on the command line. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The period that holds a time. A unit's periods leave no time out and never overlap. */
  public CalendarPeriod at(long timeMicros, ZoneId zone) {
    long second = Math.floorDiv(timeMicros, 1_000_000);
    return this == DAY ? day(second, zone) : partOfDay(second, this == HOUR ? 3600 : 60, zone);
  }

  private CalendarPeriod day(long second, ZoneId zone) {
    LocalDate date = LocalDate.ofInstant(Instant.ofEpochSecond(second), zone);
    // Clocks set back across midnight show yesterday's date after today has begun.
    if (second >= date.plusDays(1).atStartOfDay(zone).toEpochSecond()) {
      date = date.plusDays(1);
    }
    return between(
        date.atStartOfDay(zone).toEpochSecond(),
        date.plusDays(1).atStartOfDay(zone).toEpochSecond(),
        zone);
  }

  /** A clock change ends an hour, so an hour that the clocks show twice is two periods. */
  private CalendarPeriod partOfDay(long second, int length, ZoneId zone) {
    ZoneRules rules = zone.getRules();
    Instant time = Instant.ofEpochSecond(second);
    long start = second - Math.floorMod(second + rules.getOffset(time).getTotalSeconds(), length);
    ZoneOffsetTransition before = rules.previousTransition(time.plusSeconds(1));
    ZoneOffsetTransition after = rules.nextTransition(time);
    return between(
        before == null ? start : Math.max(start, before.toEpochSecond()),
        after == null ? start + length : Math.min(start + length, after.toEpochSecond()),
        zone);
  }

  private CalendarPeriod between(long startSecond, long endSecond, ZoneId zone) {
    return new CalendarPeriod(this, zone, startSecond * 1_000_000, endSecond * 1_000_000);
  }
}
