package io.kinestream.models.ledger;

import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Adds stints to a subject's ledger. A period's summary is given when a stream passes the period's
 * end or pauses inside it, and again, corrected, whenever later data changes it.
 */
public final class Summarizer {
  private static final Comparator<CalendarPeriod> SHORTEST_FIRST =
      Comparator.comparing(CalendarPeriod::unit).thenComparingLong(CalendarPeriod::startMicros);

  private final SummaryRules rules;
  private final Ledger ledger;

  public Summarizer(SummaryRules rules, Ledger ledger) {
    this.rules = rules;
    this.ledger = ledger;
  }

  /**
   * Adds a stint and gives the summaries that are due. Returns false if some had to leave it out.
   */
  public boolean add(Stint stint, long nowMillis, Consumer<Summary> out) {
    StintLog log = logOf(stint.subject());
    boolean whole = enter(stint, log, nowMillis);
    Set<CalendarPeriod> touched = new TreeSet<>(SHORTEST_FIRST);
    touched.addAll(periodsOf(stint));
    log.touched.forEach(each -> touched.addAll(periodsOf(each)));
    for (CalendarPeriod period : touched) {
      boolean running =
          !stint.paused()
              && stint.endMicros() >= period.startMicros()
              && stint.endMicros() < period.endMicros();
      if (!running && !isSealed(period, log)) {
        revise(stint.subject(), period, log, out);
      }
    }
    log.save(nowMillis);
    return whole;
  }

  /** Adds a stint for a caller that asks for summaries at the end. */
  public boolean add(Stint stint) {
    StintLog log = logOf(stint.subject());
    boolean whole = enter(stint, log, 0);
    log.save(0);
    return whole;
  }

  /** All that is known of a period, unless that is nothing. */
  public Optional<Summary> summary(String subject, CalendarPeriod period) {
    Tally tally = Counting.tally(logOf(subject), period, ledger.earlier(period));
    return tally.isEmpty() ? Optional.empty() : Optional.of(tally.summary(subject, 1));
  }

  /** How much of a bout's time was not worn, by all that is known now. */
  public long notWornMicros(Bout bout) {
    return Counting.notWornMicros(logOf(bout.stream().subject()), bout);
  }

  private StintLog logOf(String subject) {
    return new StintLog(subject, ledger, rules.maxGapMicros());
  }

  private boolean enter(Stint stint, StintLog log, long nowMillis) {
    if (stint.wear() == Wear.CORRECTION) {
      correct(stint, log, nowMillis);
      return true;
    }
    boolean whole = true;
    PeriodUnit longest = rules.units().get(rules.units().size() - 1);
    for (Stint part : StintLog.inBlocks(stint)) {
      if (isSealed(longest.at(part.startMicros(), rules.zone()), log) || !log.add(part)) {
        whole = false;
      } else {
        new Seams(log).mend(part);
        whole &=
            !rules.units().contains(PeriodUnit.HOUR)
                || !isSealed(PeriodUnit.HOUR.at(part.startMicros(), rules.zone()), log);
      }
    }
    if (stint.paused()) {
      new Seams(log).pause(stint);
    }
    return whole;
  }

  /** A motionless hour may have begun before the stints were kept. */
  private void correct(Stint correction, StintLog log, long nowMillis) {
    List<Stint> kept = log.between(correction.startMicros() + 1, correction.endMicros() - 1);
    kept.removeIf(stint -> !stint.stream().equals(correction.stream()));
    kept.stream().filter(stint -> stint.traits().motionless()).forEach(log::markNotWorn);
    for (CalendarPeriod period :
        kept.isEmpty() ? periodsOf(correction) : List.<CalendarPeriod>of()) {
      Tally earlier = ledger.earlier(period);
      if (earlier != null) {
        earlier.correct(correction, nowMillis);
        ledger.put(earlier);
      }
    }
  }

  private List<CalendarPeriod> periodsOf(Stint stint) {
    List<CalendarPeriod> periods = new ArrayList<>();
    for (PeriodUnit unit : rules.units()) {
      for (long time = stint.startMicros(); time <= stint.endMicros(); ) {
        CalendarPeriod period = unit.at(time, rules.zone());
        periods.add(period);
        time = period.endMicros();
      }
    }
    return periods;
  }

  /** Sealed spans may have been joined over periods that are still open. */
  private boolean isSealed(CalendarPeriod period, StintLog log) {
    return ledger.isSealed(period)
        && ledger.earlier(period) == null
        && log.blockAt(period.startMicros()).revisionOf(period) == null;
  }

  private void revise(String subject, CalendarPeriod period, StintLog log, Consumer<Summary> out) {
    Tally earlier = ledger.earlier(period);
    Tally tally = Counting.tally(log, period, earlier);
    int checksum = tally.checksum();
    StintBlock.Revision last = log.blockAt(period.startMicros()).revisionOf(period);
    boolean same =
        last != null
            ? last.checksum() == checksum
            : earlier != null && !earlier.hasChanged() && earlier.checksum() == checksum;
    if (!same && !tally.isEmpty()) {
      int number = 1 + (last != null ? last.number() : earlier != null ? earlier.revision() : 0);
      log.changing(period.startMicros()).revise(period, new StintBlock.Revision(number, checksum));
      out.accept(tally.summary(subject, number));
    }
  }
}
