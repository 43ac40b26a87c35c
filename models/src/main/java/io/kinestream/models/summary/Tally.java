package io.kinestream.models.summary;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The running totals of one subject's period. */
public final class Tally {
  /** The version of the stored form. The first had no movement. */
  public static final int VERSION = 2;

  /** Stands for the names that came after a tally was full. */
  static final String OTHER = "(other)";

  /** Keeps a summary well under Kafka's usual limit of 1 MB, even if every character is escaped. */
  private static final int MAX_CHARACTERS = 64_000;

  private static final int CHARACTERS_PER_ENTRY = 16;

  private record Pair(String from, String to) {}

  private final CalendarPeriod period;
  private final Intervals covered;
  private final Map<String, Long> activityMicros = new TreeMap<>();
  private final Map<Pair, Long> changes =
      new TreeMap<>(Comparator.comparing(Pair::from).thenComparing(Pair::to));
  private @Nullable MovementTotals movement;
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
    boolean named = activityMicros.containsKey(activity) || makeRoom(activity.length());
    activityMicros.merge(named ? activity : OTHER, toMicros - fromMicros, Long::sum);
    covered.add(fromMicros, toMicros);
    touch(nowMillis);
  }

  void addMeasures(
      String activity, Stint.Measures measures, long micros, boolean first, long nowMillis) {
    String name = activityMicros.containsKey(activity) ? activity : OTHER;
    movement =
        Objects.requireNonNullElse(movement, MovementTotals.NONE)
            .plus(name, measures, micros, first);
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
    long counted = activityMicros.values().stream().mapToLong(Long::longValue).sum();
    List<Summary.Change> counts =
        changes.entrySet().stream()
            .map(each -> new Summary.Change(each.getKey().from, each.getKey().to, each.getValue()))
            .toList();
    return new Summary(
        subject,
        period,
        revision,
        Collections.unmodifiableMap(new TreeMap<>(activityMicros)),
        counts,
        period.lengthMicros() - withData,
        counted - withData,
        movement);
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public void write(DataOutput out) throws IOException {
    period.write(out);
    covered.write(out);
    out.writeInt(activityMicros.size());
    for (Map.Entry<String, Long> activity : activityMicros.entrySet()) {
      out.writeUTF(activity.getKey());
      out.writeLong(activity.getValue());
    }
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
    MovementTotals.write(movement, out);
  }

  public static Tally read(DataInput in, int version) throws IOException {
    Tally tally = new Tally(CalendarPeriod.read(in), Intervals.read(in));
    for (int left = in.readInt(); left > 0; left--) {
      tally.activityMicros.put(in.readUTF(), in.readLong());
    }
    for (int left = in.readInt(); left > 0; left--) {
      tally.changes.put(new Pair(in.readUTF(), in.readUTF()), in.readLong());
    }
    tally.characters = in.readInt();
    tally.revision = in.readInt();
    tally.changed = in.readBoolean();
    tally.changedAtMillis = in.readLong();
    tally.movement = version < 2 ? null : MovementTotals.read(in);
    return tally;
  }
}
