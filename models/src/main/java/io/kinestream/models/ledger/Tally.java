package io.kinestream.models.ledger;

import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;

/**
 * The totals of one subject's period. One is stored only for time whose stints are not known: what
 * a release up to 0.2.0 counted, or a job whose state is lost.
 */
public final class Tally {
  /**
   * The version of the stored form. The first had no measures, and the second did not name them.
   */
  public static final int VERSION = 3;

  /** Stands for the names that came after a tally was full. */
  static final String OTHER = "(other)";

  /** Keeps a summary well under Kafka's usual limit of 1 MB, even if every character is escaped. */
  private static final int MAX_CHARACTERS = 64_000;

  private static final int CHARACTERS_PER_ENTRY = 16;

  private static final int MAX_MODELS = 16;

  private record Pair(String from, String to) {}

  private final CalendarPeriod period;
  private final Intervals covered;

  private final Map<Pair, Long> changes =
      new TreeMap<>(Comparator.comparing(Pair::from).thenComparing(Pair::to));
  private final Set<String> models = new TreeSet<>();
  private PeriodTotals totals = PeriodTotals.NONE;

  /** Only a tally that is made of stints alone has these, so they are never stored. */
  private StudyValues study = StudyValues.NONE;

  private int characters;
  private long seenTwiceMicros;

  /** False if only the length of the covered time is known, and not where it lies. */
  private boolean placed = true;

  private int revision;
  private boolean changed;
  private long changedAtMillis;

  Tally(CalendarPeriod period) {
    this(period, new Intervals());
  }

  private Tally(CalendarPeriod period, Intervals covered) {
    this.period = period;
    this.covered = covered;
  }

  /** What a summary that was written earlier holds. */
  public static Tally of(Summary summary, long nowMillis) {
    Tally tally = new Tally(summary.period());
    List<Long> bounds = summary.covered();
    for (int i = 0; i + 1 < bounds.size(); i += 2) {
      long from = Math.max(bounds.get(i), tally.period.startMicros());
      long to = Math.min(bounds.get(i + 1), tally.period.endMicros());
      if (from < to) {
        tally.covered.add(from, to);
      }
    }
    long withData = summary.period().lengthMicros() - summary.noDataMicros();
    if (tally.covered.length() != withData) {
      tally = new Tally(summary.period());
      tally.covered.add(tally.period.startMicros(), tally.period.startMicros() + withData);
      tally.placed = summary.noDataMicros() == 0;
    }
    tally.totals = summary.totals();
    for (Summary.Change change : summary.changes()) {
      tally.changes.put(new Pair(change.from(), change.to()), change.count());
    }
    tally.seenTwiceMicros = summary.seenTwiceMicros();
    tally.models.addAll(summary.models());
    tally.revision = summary.revision();
    tally.changedAtMillis = nowMillis;
    return tally;
  }

  Tally copy() {
    Tally copy = new Tally(period);
    copy.covered.addAll(covered);
    copy.changes.putAll(changes);
    copy.models.addAll(models);
    copy.totals = totals;
    copy.characters = characters;
    copy.seenTwiceMicros = seenTwiceMicros;
    copy.placed = placed;
    return copy;
  }

  public CalendarPeriod period() {
    return period;
  }

  long changedAtMillis() {
    return changedAtMillis;
  }

  /** The revision of the last summary that was made of a stored tally. */
  int revision() {
    return revision;
  }

  /** Whether a stored tally holds more than that summary. */
  boolean hasChanged() {
    return changed;
  }

  boolean isEmpty() {
    return covered.length() == 0 && changes.isEmpty() && totals.measures().isEmpty();
  }

  /** The time that it may have counted. */
  Intervals claimed() {
    if (placed) {
      return covered;
    }
    Intervals whole = new Intervals();
    whole.add(period.startMicros(), period.endMicros());
    return whole;
  }

  /** Whether another tally of the period covers all that this one does. */
  boolean isWithin(Tally other) {
    if (!placed) {
      return other.covered.length() >= covered.length();
    }
    Intervals both = new Intervals();
    both.addAll(covered);
    both.addAll(other.covered);
    return covered.length() > 0 && both.length() == other.covered.length();
  }

  /** Counts a span's part in the period as covered, with no activity. */
  void cover(long fromMicros, long toMicros) {
    if (fromMicros < period.endMicros() && toMicros > period.startMicros()) {
      covered.add(
          Math.max(fromMicros, period.startMicros()), Math.min(toMicros, period.endMicros()));
    }
  }

  /** Adds what a stint has within the period. */
  void add(Stint stint, boolean seenTwice) {
    if (stint.endMicros() < period.startMicros() || stint.startMicros() >= period.endMicros()) {
      return;
    }
    Stint part = stint.within(period.startMicros(), period.endMicros());
    long micros = part.endMicros() - part.startMicros();
    if (micros > 0) {
      boolean named =
          totals.activityMicros().containsKey(part.activity())
              || makeRoom(part.activity().length());
      Map<String, Long> time = Map.of(named ? part.activity() : OTHER, micros);
      totals = totals.plus(new PeriodTotals(time, Map.of(), Totals.NONE));
      covered.add(part.startMicros(), part.endMicros());
      seenTwiceMicros += seenTwice ? micros : 0;
      if (!part.filler() && !part.model().isEmpty() && models.size() < MAX_MODELS) {
        models.add(part.model());
      }
    }
    addMeasures(part);
    if (part.previous() != null) {
      addChange(part.previous(), part.activity());
    }
  }

  void setStudy(StudyValues values) {
    study = values;
  }

  /** Counts as not worn some time that a stored tally has counted as worn. */
  void correct(Stint correction, long nowMillis) {
    addMeasures(correction.within(period.startMicros(), period.endMicros()));
    changed = true;
    changedAtMillis = nowMillis;
  }

  private void addMeasures(Stint part) {
    long micros = part.endMicros() - part.startMicros();
    if (part.totals().isEmpty() || (micros == 0 && !part.totals().hasCounts())) {
      return;
    }
    String name = totals.activityMicros().containsKey(part.activity()) ? part.activity() : OTHER;
    Map<String, Long> notWorn =
        part.wear() == Wear.WORN || micros == 0 ? Map.of() : Map.of(name, micros);
    totals =
        totals.plus(
            new PeriodTotals(Map.of(), notWorn, part.totals().part(micros, true, part.wear())));
  }

  private void addChange(String from, String to) {
    Pair pair = new Pair(from, to);
    boolean named = changes.containsKey(pair) || makeRoom(from.length() + to.length());
    changes.merge(named ? pair : new Pair(OTHER, OTHER), 1L, Long::sum);
  }

  private boolean makeRoom(int length) {
    if (characters + length + CHARACTERS_PER_ENTRY > MAX_CHARACTERS) {
      return false;
    }
    characters += length + CHARACTERS_PER_ENTRY;
    return true;
  }

  /** Tells whether a summary would differ from the last. It is part of the savepoint format. */
  int checksum() {
    CRC32 crc = new CRC32();
    try {
      DataOutput out =
          new DataOutputStream(new CheckedOutputStream(OutputStream.nullOutputStream(), crc));
      copy().write(out);
      study.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return (int) crc.getValue();
  }

  Summary summary(String subject, int number) {
    long withData = covered.length();

    List<Summary.Change> counts =
        changes.entrySet().stream()
            .map(each -> new Summary.Change(each.getKey().from, each.getKey().to, each.getValue()))
            .toList();
    return new Summary(
        subject,
        period,
        number,
        totals,
        counts,
        period.lengthMicros() - withData,
        totals.countedMicros() - withData,
        seenTwiceMicros,
        placed ? covered.bounds() : List.of(),
        List.copyOf(models),
        study);
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public void write(DataOutput out) throws IOException {
    period.write(out);
    covered.write(out);
    PeriodTotals.writeTimes(totals.activityMicros(), out);
    out.writeInt(changes.size());
    for (Map.Entry<Pair, Long> change : changes.entrySet()) {
      out.writeUTF(change.getKey().from);
      out.writeUTF(change.getKey().to);
      out.writeLong(change.getValue());
    }
    out.writeInt(characters);
    out.writeInt(revision);
    out.writeBoolean(changed);
    out.writeLong(changedAtMillis);
    totals.writeMeasures(out);
    out.writeLong(seenTwiceMicros);
    out.writeBoolean(placed);
    out.writeInt(models.size());
    for (String model : models) {
      out.writeUTF(model);
    }
  }

  public static Tally read(DataInput in, int version) throws IOException {
    Tally tally = new Tally(CalendarPeriod.read(in), Intervals.read(in));
    Map<String, Long> activityMicros = PeriodTotals.readTimes(in);
    for (int left = in.readInt(); left > 0; left--) {
      tally.changes.put(new Pair(in.readUTF(), in.readUTF()), in.readLong());
    }
    tally.characters = in.readInt();
    tally.revision = in.readInt();
    tally.changed = in.readBoolean();
    tally.changedAtMillis = in.readLong();
    tally.totals = PeriodTotals.readMeasures(activityMicros, in, version);
    if (version >= 3) {
      tally.seenTwiceMicros = in.readLong();
      tally.placed = in.readBoolean();
      for (int left = in.readInt(); left > 0; left--) {
        tally.models.add(in.readUTF());
      }
    }
    return tally;
  }
}
