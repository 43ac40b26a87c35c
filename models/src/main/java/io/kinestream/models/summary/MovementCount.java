package io.kinestream.models.summary;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Activity;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * What a stretch has measured since its last stint, and whether the device is worn. It is not once
 * it has been motionless for an hour, which is then corrected too (Doherty et al. 2017).
 */
final class MovementCount {
  static final long NOT_WORN_MICROS = 3_600_000_000L;

  /** Beyond this many stints in the hour, the earliest stay counted as worn. */
  private static final int MAX_UNCONFIRMED = 1024;

  private static final long MOVING = Long.MAX_VALUE;

  private final Deque<Stint> unconfirmed = new ArrayDeque<>();
  private boolean measured;
  private long motionlessSinceMicros = MOVING;
  private boolean notWorn;

  // Since the last stint.
  private long steps;
  private long steppingMicros;
  private long measuredMicros;
  private double enmoMgMicros;

  // Since the last bout.
  private boolean boutMeasured;
  private long boutSteps;
  private long boutNotWornMicros;

  /** Whether the time up to a result must be another stint than the time before it. */
  boolean differs(Activity.@Nullable Movement movement) {
    return measured != (movement != null)
        || (motionlessSinceMicros != MOVING) != (movement != null && movement.motionless());
  }

  /** Adds what a result measured since the one before it. */
  void add(Activity.@Nullable Movement movement, long fromMicros, long toMicros) {
    if (differs(movement)) {
      measured = movement != null;
      motionlessSinceMicros = movement != null && movement.motionless() ? fromMicros : MOVING;
      notWorn = false;
      unconfirmed.clear();
    }
    if (movement != null) {
      boutMeasured = true;
      boutSteps += movement.steps();
      steps += movement.steps();
      steppingMicros +=
          movement.cadenceSpm() > 0
              ? Math.round(movement.steps() * 60e6 / movement.cadenceSpm())
              : 0;
      measuredMicros += toMicros - fromMicros;
      enmoMgMicros += movement.enmoMg() * (toMicros - fromMicros);
    }
  }

  boolean hasSteps() {
    return steps > 0;
  }

  /** Gives a stint everything measured since the last one. */
  Stint measure(Stint bare) {
    if (!measured) {
      return bare;
    }
    Stint stint =
        bare.with(
            new Stint.Measures(
                steps,
                steppingMicros,
                enmoMgMicros / Math.max(1, measuredMicros),
                notWorn ? Stint.Wear.NOT_WORN : Stint.Wear.WORN));
    steps = 0;
    steppingMicros = 0;
    measuredMicros = 0;
    enmoMgMicros = 0;
    if (notWorn) {
      boutNotWornMicros += stint.toMicros() - stint.fromMicros();
    } else if (motionlessSinceMicros != MOVING) {
      if (unconfirmed.size() == MAX_UNCONFIRMED) {
        unconfirmed.remove();
      }
      unconfirmed.add(stint);
    }
    return stint;
  }

  boolean completesTheHour(long timeMicros) {
    return !notWorn && motionlessSinceMicros <= timeMicros - NOT_WORN_MICROS;
  }

  /** Corrects the hour's stints, all of which must have been given out. */
  void confirmNotWorn(long boutStartMicros, BoutTracker.Output out) {
    notWorn = true;
    for (Stint stint : unconfirmed) {
      Stint.Measures correction =
          new Stint.Measures(
              0, 0, requireNonNull(stint.measures()).enmoMg(), Stint.Wear.CORRECTION);
      out.stint(
          new Stint(
              stint.subject(),
              stint.activity(),
              stint.fromMicros(),
              stint.toMicros(),
              null,
              false,
              correction));
      boutNotWornMicros +=
          Math.max(0, stint.toMicros() - Math.max(boutStartMicros, stint.fromMicros()));
    }
    unconfirmed.clear();
  }

  /** Ends a bout, and gives its totals if it had any measures. */
  Bout.@Nullable Totals endBout() {
    Bout.Totals totals = boutMeasured ? new Bout.Totals(boutSteps, boutNotWornMicros) : null;
    boutMeasured = measured;
    boutSteps = 0;
    boutNotWornMicros = 0;
    return totals;
  }

  /** Takes over the open bout of an earlier stretch. */
  void continueBout(MovementCount earlier) {
    boutMeasured |= earlier.boutMeasured;
    boutSteps += earlier.boutSteps;
    boutNotWornMicros += earlier.boutNotWornMicros;
  }

  void write(DataOutput out) throws IOException {
    // A stream without measures takes one byte.
    boolean empty = !measured && !boutMeasured;
    out.writeBoolean(empty);
    if (empty) {
      return;
    }
    out.writeBoolean(measured);
    out.writeLong(motionlessSinceMicros);
    out.writeBoolean(notWorn);
    out.writeLong(steps);
    out.writeLong(steppingMicros);
    out.writeLong(measuredMicros);
    out.writeDouble(enmoMgMicros);
    out.writeBoolean(boutMeasured);
    out.writeLong(boutSteps);
    out.writeLong(boutNotWornMicros);
    out.writeInt(unconfirmed.size());
    for (Stint stint : unconfirmed) {
      out.writeUTF(stint.activity());
      out.writeLong(stint.fromMicros());
      out.writeLong(stint.toMicros());
      out.writeDouble(requireNonNull(stint.measures()).enmoMg());
    }
  }

  static MovementCount read(DataInput in, String subject) throws IOException {
    MovementCount count = new MovementCount();
    if (in.readBoolean()) {
      return count;
    }
    count.measured = in.readBoolean();
    count.motionlessSinceMicros = in.readLong();
    count.notWorn = in.readBoolean();
    count.steps = in.readLong();
    count.steppingMicros = in.readLong();
    count.measuredMicros = in.readLong();
    count.enmoMgMicros = in.readDouble();
    count.boutMeasured = in.readBoolean();
    count.boutSteps = in.readLong();
    count.boutNotWornMicros = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      count.unconfirmed.add(
          new Stint(
              subject,
              in.readUTF(),
              in.readLong(),
              in.readLong(),
              null,
              false,
              new Stint.Measures(0, 0, in.readDouble(), Stint.Wear.WORN)));
    }
    return count;
  }
}
