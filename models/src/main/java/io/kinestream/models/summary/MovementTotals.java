package io.kinestream.models.summary;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A period's steps, intensity and time not worn.
 *
 * @param steppingMicros the time that the steps took
 * @param wornMicros the time that was measured while the device was worn
 * @param enmoSum ENMO over that time, in mg times milliseconds
 * @param notWornMicros for each activity, how much of its time the device was not worn
 */
public record MovementTotals(
    long steps,
    long steppingMicros,
    long wornMicros,
    long enmoSum,
    Map<String, Long> notWornMicros) {
  static final MovementTotals NONE = new MovementTotals(0, 0, 0, 0, Map.of());

  public MovementTotals {
    notWornMicros = Collections.unmodifiableMap(new TreeMap<>(notWornMicros));
  }

  /** Adds a part of a stint. Its steps go with its first part. */
  MovementTotals plus(String activity, Stint.Measures measures, long micros, boolean first) {
    int sign =
        switch (measures.wear()) {
          case WORN -> 1;
          case NOT_WORN -> 0;
          case CORRECTION -> -1;
        };
    Map<String, Long> notWorn = new TreeMap<>(notWornMicros);
    if (sign <= 0 && micros > 0) {
      notWorn.merge(activity, micros, Long::sum);
    }
    return new MovementTotals(
        steps + (first ? measures.steps() : 0),
        steppingMicros + (first ? measures.steppingMicros() : 0),
        wornMicros + sign * micros,
        enmoSum + sign * Math.round(measures.enmoMg() * micros / 1000),
        notWorn);
  }

  public long notWornTotalMicros() {
    return notWornMicros.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Steps a minute while stepping, to one decimal; empty without steps. */
  public OptionalDouble cadenceSpm() {
    return steppingMicros > 0
        ? OptionalDouble.of(Math.round(steps * 600e6 / steppingMicros) / 10.0)
        : OptionalDouble.empty();
  }

  /** The mean ENMO while worn, to two decimals; empty if the device never was. */
  public OptionalDouble enmoMg() {
    return wornMicros > 0
        ? OptionalDouble.of(Math.round(enmoSum * 1e5 / wornMicros) / 100.0)
        : OptionalDouble.empty();
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public static void write(@Nullable MovementTotals totals, DataOutput out) throws IOException {
    out.writeBoolean(totals != null);
    if (totals != null) {
      out.writeLong(totals.steps);
      out.writeLong(totals.steppingMicros);
      out.writeLong(totals.wornMicros);
      out.writeLong(totals.enmoSum);
      out.writeInt(totals.notWornMicros.size());
      for (Map.Entry<String, Long> activity : totals.notWornMicros.entrySet()) {
        out.writeUTF(activity.getKey());
        out.writeLong(activity.getValue());
      }
    }
  }

  public static @Nullable MovementTotals read(DataInput in) throws IOException {
    return in.readBoolean()
        ? new MovementTotals(
            in.readLong(), in.readLong(), in.readLong(), in.readLong(), readTimes(in))
        : null;
  }

  private static Map<String, Long> readTimes(DataInput in) throws IOException {
    Map<String, Long> times = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      times.put(in.readUTF(), in.readLong());
    }
    return times;
  }
}
