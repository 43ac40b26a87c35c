package io.kinestream.study;

import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summarizer;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.Tally;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One person's minutes, hours and days, counted by the summary job's own classes. Tallies are held
 * in their stored form, in which a day takes about 0.4 MB.
 */
final class PersonLedger implements Summarizer.Ledger<IOException> {
  private final String subject;
  private final Summarizer summarizer;
  private final Map<PeriodUnit, NavigableMap<Long, byte[]>> tallies =
      new EnumMap<>(PeriodUnit.class);

  PersonLedger(String subject, ZoneId zone) {
    this.subject = subject;
    SummaryRules usual = SummaryRules.DEFAULT;
    summarizer =
        new Summarizer(
            new SummaryRules(usual.units(), zone, usual.maxGap(), usual.silence(), usual.keep()));
  }

  void add(Stint stint) {
    try {
      summarizer.add(stint, 0, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The periods of one length that have data, in order of time. */
  Stream<Summary> summaries(PeriodUnit unit) {
    return of(unit).values().stream().map(bytes -> read(bytes).summary(subject));
  }

  Stream<Summary> minutesOf(CalendarPeriod day) {
    return of(PeriodUnit.MINUTE).subMap(day.startMicros(), day.endMicros()).values().stream()
        .map(bytes -> read(bytes).summary(subject));
  }

  private NavigableMap<Long, byte[]> of(PeriodUnit unit) {
    return tallies.computeIfAbsent(unit, key -> new TreeMap<>());
  }

  private static Tally read(byte[] bytes) {
    try {
      return Tally.read(new DataInputStream(new ByteArrayInputStream(bytes)), Tally.VERSION);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public @Nullable Tally get(CalendarPeriod period) {
    byte[] bytes = of(period.unit()).get(period.startMicros());
    return bytes == null ? null : read(bytes);
  }

  @Override
  public void put(Tally tally) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    tally.write(new DataOutputStream(bytes));
    of(tally.period().unit()).put(tally.period().startMicros(), bytes.toByteArray());
  }

  @Override
  public boolean isSealed(CalendarPeriod period) {
    return false;
  }

  /** Revisions are of no use here: the final summaries are taken from the tallies. */
  @Override
  public void summary(Summary summary) {}
}
