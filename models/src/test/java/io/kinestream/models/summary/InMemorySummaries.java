package io.kinestream.models.summary;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.ledger.Ledger;
import io.kinestream.models.ledger.SealedPeriods;
import io.kinestream.models.ledger.StintBlock;
import io.kinestream.models.ledger.Summarizer;
import io.kinestream.models.ledger.Tally;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One subject's trackers and ledger in memory, with everything that they gave out. */
final class InMemorySummaries implements BoutTracker.Output, Ledger {
  static final long SECOND = 1_000_000;
  static final long GAP = 2 * SECOND;

  final List<Bout> bouts = new ArrayList<>();
  final List<Summary> summaries = new ArrayList<>();
  final List<Stint> missed = new ArrayList<>();
  final Map<Long, StintBlock> blocks = new HashMap<>();
  final Map<CalendarPeriod, Tally> tallies = new HashMap<>();
  final SealedPeriods sealed = new SealedPeriods();
  private final Map<String, BoutTracker> trackers = new TreeMap<>();
  private final Summarizer summarizer;

  InMemorySummaries(String zone, PeriodUnit... units) {
    SummaryRules usual = SummaryRules.DEFAULT;
    summarizer =
        new Summarizer(
            new SummaryRules(
                List.of(units),
                ZoneId.of(zone),
                usual.maxGap(),
                usual.silence(),
                usual.keep(),
                CutPoints.WRIST),
            this);
  }

  static Activity result(String session, long micros, String activity, double confidence) {
    return new Activity(
        new StreamId("s", session), "m", micros, activity, confidence, null, List.of(), Map.of());
  }

  boolean accept(Activity result) {
    return trackers
        .computeIfAbsent(result.stream().session(), name -> new BoutTracker(result.stream()))
        .accept(result, GAP, this);
  }

  /** One result a second, both ends included. */
  void play(String session, long fromSecond, long toSecond, String activity) {
    for (long second = fromSecond; second <= toSecond; second++) {
      accept(result(session, second * SECOND, activity, 0.5));
    }
  }

  void tick(int maxIdleTicks) {
    trackers.values().forEach(tracker -> tracker.tick(maxIdleTicks, GAP, this));
  }

  void finish() {
    trackers.values().forEach(tracker -> tracker.finish(GAP, this));
  }

  /** The last revision of each period, in the order of time. */
  List<Summary> latest(PeriodUnit unit) {
    Map<Long, Summary> latest = new TreeMap<>();
    summaries.stream()
        .filter(each -> each.period().unit() == unit)
        .forEach(each -> latest.put(each.period().startMicros(), each));
    return List.copyOf(latest.values());
  }

  List<String> boutsInSeconds() {
    return bouts.stream()
        .map(
            bout ->
                bout.activity()
                    + " "
                    + bout.startMicros() / SECOND
                    + "-"
                    + bout.endMicros() / SECOND)
        .toList();
  }

  @Override
  public void bout(Bout bout) {
    bouts.add(bout);
  }

  @Override
  public void stint(Stint stint) {
    if (!summarizer.add(stint, 0, summaries::add)) {
      missed.add(stint);
    }
  }

  @Override
  public StintBlock block(long startMicros) {
    return blocks.get(startMicros);
  }

  @Override
  public void put(StintBlock block) {
    blocks.put(block.startMicros(), block);
  }

  @Override
  public Tally earlier(CalendarPeriod period) {
    return tallies.get(period);
  }

  @Override
  public void put(Tally tally) {
    tallies.put(tally.period(), tally);
  }

  @Override
  public boolean isSealed(CalendarPeriod period) {
    return sealed.contains(period);
  }
}
