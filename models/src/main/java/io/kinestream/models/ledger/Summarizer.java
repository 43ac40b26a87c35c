package io.kinestream.models.ledger;

import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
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
        revise(period, log, out);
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
    return new StintLog(subject, ledger, rules);
  }

  private boolean enter(Stint stint, StintLog log, long nowMillis) {
    if (stint.wear() == Wear.CORRECTION) {
      correct(stint, log, nowMillis);
      return true;
    }
    boolean whole = true;
    PeriodUnit longest = rules.units().get(rules.units().size() - 1);
    for (Stint part : StintLog.inBlocks(stint)) {
      if (isSealed(longest.at(part.startMicros(), rules.zone()), log)) {
        whole = false;
        continue;
      }
      for (Stint left :
          Replacement.outside(log.blockAt(part.startMicros()).replaced, part, part::share)) {
        whole &=
            insert(left, log)
                && (!rules.units().contains(PeriodUnit.HOUR)
                    || !isSealed(PeriodUnit.HOUR.at(part.startMicros(), rules.zone()), log));
      }
    }
    if (stint.paused()) {
      new Seams(log).pause(stint);
    }
    return whole;
  }

  private static boolean insert(Stint stint, StintLog log) {
    boolean added = log.add(stint);
    if (added) {
      new Seams(log).mend(stint);
    }
    return added;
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
    return rules.periods(stint.startMicros(), stint.endMicros());
  }

  /** Sealed spans may have been joined over periods that are still open. */
  private boolean isSealed(CalendarPeriod period, StintLog log) {
    return ledger.isSealed(period)
        && ledger.earlier(period) == null
        && log.blockAt(period.startMicros()).revisionOf(period) == null;
  }

  private void revise(CalendarPeriod period, StintLog log, Consumer<Summary> out) {
    Tally earlier = ledger.earlier(period);
    Tally tally = Counting.tally(log, period, earlier);
    boolean asEarlier =
        earlier != null && !earlier.hasChanged() && earlier.checksum() == tally.checksum();
    if (log.blockAt(period.startMicros()).revisionOf(period) != null
        || !(asEarlier || tally.isEmpty())) {
      log.revise(tally, earlier == null ? 0 : earlier.revision(), out);
    }
  }

  /** Takes a part of a day that was recognised again, and gives the day's summaries at its end. */
  public void replace(Replacement replacement, long nowMillis, Consumer<Summary> out) {
    StintLog log = logOf(replacement.subject());
    for (Replacement.Span span : replacement.spans()) {
      StintLog.blocksOf(span.fromMicros(), span.toMicros())
          .forEach(at -> log.changing(at).replace(span));
    }
    for (Stint stint : replacement.stints()) {
      if (stint.wear() == Wear.CORRECTION) {
        correct(stint, log, nowMillis);
      } else {
        StintLog.inBlocks(stint).forEach(part -> insert(part, log));
        if (stint.paused()) {
          new Seams(log).pause(stint);
        }
      }
    }
    Replacement.End end = replacement.end();
    if (end != null) {
      recount(end, log, out);
    }
    log.save(nowMillis);
  }

  private void recount(Replacement.End end, StintLog log, Consumer<Summary> out) {
    CalendarPeriod day = end.day();
    List<Long> blocks = StintLog.blocksOf(day.startMicros(), day.endMicros());
    boolean sealed = isSealed(day, log);
    ledger.unseal(day);
    for (CalendarPeriod period :
        rules.withZone(day.zone()).periods(day.startMicros(), day.endMicros() - 1)) {
      Tally covered = Counting.tally(log, period, null);
      for (long block : StintLog.blocksOf(period.startMicros(), period.endMicros())) {
        log.blockAt(block)
            .replaced
            .forEach(span -> covered.cover(span.fromMicros(), span.toMicros()));
      }
      Tally earlier = ledger.earlier(period);
      if (earlier != null ? earlier.isWithin(covered) : sealed && !covered.isEmpty()) {
        ledger.dropEarlier(period);
        log.revise(
            Counting.tally(log, period, null),
            earlier != null ? earlier.revision() : end.revision(),
            out);
      } else {
        revise(period, log, out);
      }
    }
    if (!day.zone().equals(rules.zone())) {
      rezone(blocks, log, out);
    }
  }

  /**
   * Counts the time of some blocks in the rules' zone, and withdraws its summaries in any other.
   * Time whose stints are not known stays where it is.
   */
  public void rezone(String subject, List<Long> blocks, long nowMillis, Consumer<Summary> out) {
    StintLog log = logOf(subject);
    rezone(blocks, log, out);
    log.save(nowMillis);
  }

  private void rezone(List<Long> blocks, StintLog log, Consumer<Summary> out) {
    Set<CalendarPeriod> due = new TreeSet<>(SHORTEST_FIRST);
    for (long start : blocks) {
      for (CalendarPeriod period : log.blockAt(start).revised()) {
        if (!period.zone().equals(rules.zone())) {
          Tally earlier = ledger.earlier(period);
          boolean stays = earlier != null && !earlier.isWithin(Counting.tally(log, period, null));
          log.revise(earlier != null && stays ? earlier : new Tally(period), 0, out);
        }
      }
      log.blockAt(start).stints.forEach(stint -> due.addAll(periodsOf(stint)));
    }
    due.forEach(period -> revise(period, log, out));
  }
}
