package io.kinestream.models.summary;

import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.measures.StoredMovement;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Whether a stretch's device is worn. It is not once it has been motionless for an hour, and that
 * hour is then corrected too (Doherty et al. 2017).
 */
public final class WearRule {
  public static final long NOT_WORN_MICROS = 3_600_000_000L;

  /** Beyond this many stints in the hour, the earliest stay counted as worn. */
  private static final int MAX_UNCONFIRMED = 1024;

  private static final long MOVING = Long.MAX_VALUE;

  /**
   * A motionless stint that was counted as worn.
   *
   * @param means what a correction has to take back
   */
  record Unconfirmed(String activity, long fromMicros, long toMicros, Totals means) {}

  private final Deque<Unconfirmed> unconfirmed = new ArrayDeque<>();
  private long motionlessSinceMicros = MOVING;
  private boolean notWorn;

  WearRule() {}

  boolean isMotionless() {
    return motionlessSinceMicros != MOVING;
  }

  /** Takes a result that covers the time from some moment on. */
  void follow(boolean motionless, long fromMicros) {
    if (motionless != isMotionless()) {
      motionlessSinceMicros = motionlessSinceMicros == MOVING ? fromMicros : MOVING;
      notWorn = false;
      unconfirmed.clear();
    }
  }

  Wear wear() {
    return notWorn ? Wear.NOT_WORN : Wear.WORN;
  }

  /** Takes a stint that has been given out. */
  void counted(Stint stint) {
    if (!notWorn && motionlessSinceMicros != MOVING) {
      if (unconfirmed.size() == MAX_UNCONFIRMED) {
        unconfirmed.remove();
      }
      Totals means = stint.totals().only(column -> column.rule() == Column.Rule.WORN_MEAN);
      unconfirmed.add(
          new Unconfirmed(stint.activity(), stint.startMicros(), stint.endMicros(), means));
    }
  }

  boolean completesTheHour(long timeMicros) {
    return !notWorn && motionlessSinceMicros <= timeMicros - NOT_WORN_MICROS;
  }

  /** Gives a correction for each of the hour's stints, all of which must have been given out. */
  List<Stint> confirmNotWorn(StreamId stream) {
    notWorn = true;
    List<Stint> corrections = new ArrayList<>();
    for (Unconfirmed stint : unconfirmed) {
      Totals totals = stint.means.with(MovementMeter.WEAR, 0, 0);
      corrections.add(
          new Stint(
              stream,
              "",
              stint.activity,
              stint.fromMicros,
              stint.toMicros,
              null,
              false,
              totals,
              Epochs.NONE,
              Wear.CORRECTION,
              Traits.NONE,
              false));
    }
    unconfirmed.clear();
    return corrections;
  }

  void writeSpell(DataOutput out) throws IOException {
    out.writeLong(motionlessSinceMicros);
    out.writeBoolean(notWorn);
  }

  void readSpell(DataInput in) throws IOException {
    motionlessSinceMicros = in.readLong();
    notWorn = in.readBoolean();
  }

  void writeUnconfirmed(DataOutput out) throws IOException {
    out.writeInt(unconfirmed.size());
    for (Unconfirmed stint : unconfirmed) {
      out.writeUTF(stint.activity);
      out.writeLong(stint.fromMicros);
      out.writeLong(stint.toMicros);
      stint.means.write(out);
    }
  }

  void readUnconfirmed(DataInput in, int version) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      unconfirmed.add(
          new Unconfirmed(
              in.readUTF(),
              in.readLong(),
              in.readLong(),
              version == 2 ? StoredMovement.meanEnmo(in) : Totals.read(in)));
    }
  }
}
