package io.kinestream.models.summary;

import io.kinestream.models.InputException;
import io.kinestream.models.epochs.CutPoints;
import java.io.Serializable;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/**
 * How activities become bouts and summaries.
 *
 * @param maxGap results further apart than this, on their stream's clock, have no data between them
 * @param silence the wall-clock time without a result after which a bout and its periods close
 * @param keep the wall-clock time after a day's last change for which its summaries can be
 *     corrected
 */
public record SummaryRules(
    List<PeriodUnit> units,
    ZoneId zone,
    Duration maxGap,
    Duration silence,
    Duration keep,
    CutPoints cutPoints)
    implements Serializable {
  /** Minutes, hours and days of UTC, closed after 30 s of silence and correctable for 35 days. */
  public static final SummaryRules DEFAULT =
      new SummaryRules(
          List.of(PeriodUnit.values()),
          ZoneId.of("UTC"),
          BoutTracker.DEFAULT_MAX_GAP,
          Duration.ofSeconds(30),
          Duration.ofDays(35),
          CutPoints.WRIST);

  public SummaryRules {
    units = units.stream().distinct().sorted().toList();
    if (units.isEmpty()) {
      throw new InputException("Name a period: minute, hour or day.");
    }
    requireWithin(
        maxGap,
        Duration.ofMillis(10),
        Duration.ofHours(1),
        "The longest gap must be from 10 ms to 1 h.");
    requireWithin(
        silence,
        Duration.ofMillis(100),
        Duration.ofDays(1),
        "The silence must be from 100 ms to 1 day.");
    requireWithin(
        keep,
        silence,
        Duration.ofDays(366),
        "Summaries must be kept for at least the silence and at most 366 days.");
  }

  public SummaryRules withZone(ZoneId other) {
    return new SummaryRules(units, other, maxGap, silence, keep, cutPoints);
  }

  public SummaryRules withCutPoints(CutPoints other) {
    return new SummaryRules(units, zone, maxGap, silence, keep, other);
  }

  /** The periods from the one that holds a time to the one that holds another, shortest first. */
  public List<CalendarPeriod> periods(long firstMicros, long lastMicros) {
    List<CalendarPeriod> periods = new ArrayList<>();
    for (PeriodUnit unit : units) {
      for (long time = firstMicros; time <= lastMicros; ) {
        CalendarPeriod period = unit.at(time, zone);
        periods.add(period);
        time = period.endMicros();
      }
    }
    return periods;
  }

  public long maxGapMicros() {
    return maxGap.toNanos() / 1000;
  }

  private static void requireWithin(Duration value, Duration least, Duration most, String message) {
    if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
      throw new InputException(message);
    }
  }
}
