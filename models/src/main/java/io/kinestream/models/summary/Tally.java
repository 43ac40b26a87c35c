package io.kinestream.models.summary;

import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The running totals of one subject's period. */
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

  private record Pair(String from, String to) {}

  private final CalendarPeriod period;
  private final Intervals covered;

  private final Map<Pair, Long> changes =
      new TreeMap<>(Comparator.comparing(Pair::from).thenComparing(Pair::to));
  private PeriodTotals totals = PeriodTotals.NONE;
  private int characters;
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

  public CalendarPeriod period() {
    return period;
  }

  /**
   * Whether everything in it has been given out, and nothing has been added since the given time.
   */
  public boolean isSettledSince(long wallMillis) {
    return !changed && changedAtMillis <= wallMillis;
  }

  void addTime(String activity, long fromMicros, long toMicros, long nowMillis) {
    boolean named = totals.activityMicros().containsKey(activity) || makeRoom(activity.length());
    Map<String, Long> time = Map.of(named ? activity : OTHER, toMicros - fromMicros);
    totals = totals.plus(new PeriodTotals(time, Map.of(), Totals.NONE));
    covered.add(fromMicros, toMicros);
    touch(nowMillis);
  }

  /** Adds the measures of a part of a stint. */
  void addMeasures(Stint stint, long micros, boolean first, long nowMillis) {
    String name = totals.activityMicros().containsKey(stint.activity()) ? stint.activity() : OTHER;
    Map<String, Long> notWorn =
        stint.wear() == Wear.WORN || micros == 0 ? Map.of() : Map.of(name, micros);
    totals =
        totals.plus(
            new PeriodTotals(Map.of(), notWorn, stint.totals().part(micros, first, stint.wear())));
    touch(nowMillis);
  }

  void addChange(String from, String to, long nowMillis) {
    Pair pair = new Pair(from, to);
    boolean named = changes.containsKey(pair) || makeRoom(from.length() + to.length());
    changes.merge(named ? pair : new Pair(OTHER, OTHER), 1L, Long::sum);
    touch(nowMillis);
  }

  private void touch(long nowMillis) {
    changed = true;
    changedAtMillis = nowMillis;
  }

  private boolean makeRoom(int length) {
    if (characters + length + CHARACTERS_PER_ENTRY > MAX_CHARACTERS) {
      return false;
    }
    characters += length + CHARACTERS_PER_ENTRY;
    return true;
  }

  /** The next revision, or null if the last one still holds. */
  @Nullable Summary revise(String subject) {
    if (!changed) {
      return null;
    }
    changed = false;
    revision++;
    return summary(subject);
  }

  /** All that is known so far. */
  public Summary summary(String subject) {
    long withData = covered.length();

    List<Summary.Change> counts =
        changes.entrySet().stream()
            .map(each -> new Summary.Change(each.getKey().from, each.getKey().to, each.getValue()))
            .toList();
    return new Summary(
        subject,
        period,
        revision,
        totals,
        counts,
        period.lengthMicros() - withData,
        totals.countedMicros() - withData);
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
    return tally;
  }
}
