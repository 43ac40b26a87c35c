package io.kinestream.models.ledger;

import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.SummaryRules;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds what a ledger can drop. A day goes whole, with its hours and minutes, once none of it has
 * changed for as long as summaries are kept. Show it every block and tally first.
 */
public final class Sealing {
  private final ZoneId zone;
  private final long settledMillis;
  private final Set<CalendarPeriod> days = new HashSet<>();
  private final Set<CalendarPeriod> unsettled = new HashSet<>();

  public Sealing(SummaryRules rules, long nowMillis) {
    zone = rules.zone();
    settledMillis = nowMillis - rules.keep().toMillis();
  }

  public void see(StintBlock block) {
    see(block.startMicros(), block.endMicros(), block.changedAtMillis);
  }

  public void see(Tally tally) {
    see(tally.period().startMicros(), tally.period().endMicros(), tally.changedAtMillis());
  }

  private void see(long startMicros, long endMicros, long changedAtMillis) {
    List<CalendarPeriod> own = List.of(dayAt(startMicros), dayAt(endMicros - 1));
    days.addAll(own);
    if (changedAtMillis > settledMillis) {
      unsettled.addAll(own);
    }
  }

  /** Whether a block or a tally of this span can go. */
  public boolean drops(long startMicros, long endMicros) {
    return !unsettled.contains(dayAt(startMicros)) && !unsettled.contains(dayAt(endMicros - 1));
  }

  /** Notes the days that go. */
  public void seal(SealedPeriods sealed) {
    for (CalendarPeriod day : days) {
      if (!unsettled.contains(day)) {
        for (PeriodUnit unit : PeriodUnit.values()) {
          sealed.add(new CalendarPeriod(unit, zone, day.startMicros(), day.endMicros()));
        }
      }
    }
  }

  private CalendarPeriod dayAt(long micros) {
    return PeriodUnit.DAY.at(micros, zone);
  }
}
