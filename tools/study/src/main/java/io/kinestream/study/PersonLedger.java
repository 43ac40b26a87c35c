package io.kinestream.study;

import io.kinestream.models.ledger.Ledger;
import io.kinestream.models.ledger.StintBlock;
import io.kinestream.models.ledger.Summarizer;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.BoutTracker;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.WholeBouts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One person's stints and bouts, counted by the summary job's own classes. All but the latest
 * stints are held in their stored form.
 */
final class PersonLedger implements Ledger, BoutTracker.Output {
  /** Enough for a motionless hour and its neighbours. */
  private static final int OPEN_BLOCKS = 8;

  private final String subject;
  private final ZoneId zone;
  private final Summarizer summarizer;
  private final NavigableSet<Long> starts = new TreeSet<>();
  private final Map<Long, byte[]> stored = new HashMap<>();
  private final Map<Long, StintBlock> open = new LinkedHashMap<>();
  private final List<Bout> parts = new ArrayList<>();
  private long leftOutMicros;

  PersonLedger(String subject, SummaryRules rules) {
    this.subject = subject;
    zone = rules.zone();
    summarizer = new Summarizer(rules, this);
  }

  @Override
  public void stint(Stint stint) {
    if (!summarizer.add(stint)) {
      leftOutMicros += stint.endMicros() - stint.startMicros();
    }
  }

  @Override
  public void bout(Bout bout) {
    parts.add(bout);
  }

  /** The time for which there was no room, as when hundreds of recordings cover one hour. */
  long leftOutMicros() {
    return leftOutMicros;
  }

  /** The whole bouts. A motionless hour may be longer than any file, so wear is the ledger's. */
  Stream<Bout> bouts() {
    return WholeBouts.of(parts).stream()
        .map(
            bout ->
                bout.totals().value(MovementMeter.WEAR).isEmpty()
                    ? bout
                    : bout.with(
                        bout.totals()
                            .with(MovementMeter.WEAR, (double) summarizer.notWornMicros(bout), 0)));
  }

  /** The periods of one length that have data, in order of time. */
  Stream<Summary> summaries(PeriodUnit unit) {
    return summaries(unit, starts);
  }

  Stream<Summary> minutesOf(CalendarPeriod day) {
    return summaries(
            PeriodUnit.MINUTE,
            starts.subSet(
                day.startMicros() - StintBlock.LENGTH_MICROS, false, day.endMicros(), false))
        .filter(minute -> PeriodUnit.DAY.at(minute.period().startMicros(), zone).equals(day));
  }

  private Stream<Summary> summaries(PeriodUnit unit, NavigableSet<Long> blocks) {
    return blocks.stream()
        .flatMap(
            start ->
                Stream.iterate(
                    unit.at(start, zone),
                    period -> period.startMicros() < start + StintBlock.LENGTH_MICROS,
                    period -> unit.at(period.endMicros(), zone)))
        .distinct()
        .flatMap(period -> summarizer.summary(subject, period).stream());
  }

  @Override
  public @Nullable StintBlock block(long startMicros) {
    byte[] bytes = stored.remove(startMicros);
    if (bytes != null) {
      try {
        put(StintBlock.read(new DataInputStream(new ByteArrayInputStream(bytes))));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return open.get(startMicros);
  }

  @Override
  public void put(StintBlock block) {
    starts.add(block.startMicros());
    stored.remove(block.startMicros());
    open.put(block.startMicros(), block);
    if (open.size() > OPEN_BLOCKS) {
      StintBlock oldest = open.values().iterator().next();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try {
        oldest.write(new DataOutputStream(bytes));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      open.remove(oldest.startMicros());
      stored.put(oldest.startMicros(), bytes.toByteArray());
    }
  }
}
