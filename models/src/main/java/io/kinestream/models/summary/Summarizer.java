package io.kinestream.models.summary;

import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import org.jspecify.annotations.Nullable;

/**
 * Adds stints to a subject's tallies. A period's summary is given when a stream passes the period's
 * end or pauses inside it, and again, corrected, whenever later data does the same.
 */
public final class Summarizer {
  /**
   * One subject's tallies, and where its summaries go.
   *
   * @param <E> what the store may throw
   */
  public interface Ledger<E extends Exception> {
    @Nullable Tally get(CalendarPeriod period) throws E;

    void put(Tally tally) throws E;

    boolean isSealed(CalendarPeriod period) throws E;

    void summary(Summary summary);
  }

  private final SummaryRules rules;

  public Summarizer(SummaryRules rules) {
    this.rules = rules;
  }

  /** Adds a stint, and returns false if it had to be left out of a sealed period. */
  public <E extends Exception> boolean add(Stint stint, long nowMillis, Ledger<E> ledger) throws E {
    boolean whole = true;
    for (PeriodUnit unit : rules.units()) {
      long time = stint.fromMicros();
      while (time <= stint.toMicros()) {
        CalendarPeriod period = unit.at(time, rules.zone());
        whole &= addPart(stint, time, period, nowMillis, ledger);
        time = period.endMicros();
      }
    }
    return whole;
  }

  private static <E extends Exception> boolean addPart(
      Stint stint, long from, CalendarPeriod period, long nowMillis, Ledger<E> ledger) throws E {
    long to = Math.min(stint.toMicros(), period.endMicros());
    String previous = from == stint.fromMicros() ? stint.previous() : null;
    Totals totals = stint.totals();
    boolean first = from == stint.fromMicros();
    boolean measured = !totals.isEmpty() && (to > from || (first && totals.hasCounts()));
    boolean correction = stint.wear() == Wear.CORRECTION;
    Tally tally = ledger.get(period);
    if (tally == null) {
      if (to == from && previous == null && !measured) {
        return true;
      }
      if (correction || ledger.isSealed(period)) {
        return false;
      }
      tally = new Tally(period);
    }
    if (to > from && !correction) {
      tally.addTime(stint.activity(), from, to, nowMillis);
    }
    if (measured) {
      tally.addMeasures(stint, to - from, first, nowMillis);
    }
    if (previous != null) {
      tally.addChange(previous, stint.activity(), nowMillis);
    }
    Summary summary =
        stint.paused() || to == period.endMicros() ? tally.revise(stint.subject()) : null;
    ledger.put(tally);
    if (summary != null) {
      ledger.summary(summary);
    }
    return true;
  }
}
