package io.kinestream.models.summary;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.EpochSums;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.measures.StoredMovement;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.steps.StepMeter;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a stretch has measured since its last stint, and in the stints of its open bout. */
final class MeasureCount {
  private final WearRule rule = new WearRule();
  private final EpochSums epochs = new EpochSums();
  private Traits traits = Traits.NONE;
  private Totals sinceStint = Totals.NONE;
  private Totals bout = Totals.NONE;

  /** Whether the time up to a result must be another stint than the time before it. */
  boolean differs(Traits next, Totals measured) {
    return !sinceStint.hasColumnsOf(measured) || !traits.equals(next);
  }

  /** Adds what a result measured from some moment on. If it differs, a stint has just ended. */
  void add(Traits next, Totals measured, Activity result, long fromMicros) {
    traits = next;
    Double enmoMg = result.measures().get(MovementMeter.ENMO_MG.name());
    if (enmoMg != null) {
      int steps = result.measures().getOrDefault(StepMeter.STEP_COUNT.name(), 0.0).intValue();
      epochs.add(fromMicros, result.timeMicros(), enmoMg, steps);
    }
    rule.follow(next.motionless(), fromMicros);
    if (sinceStint.hasColumnsOf(measured)) {
      sinceStint = sinceStint.plus(measured);
    } else {
      sinceStint = measured;
      addToBout(measured.emptied());
    }
  }

  boolean hasCounts() {
    return sinceStint.hasCounts();
  }

  /** Makes a stint of everything measured since the last one. */
  Stint stint(
      StreamId stream,
      String model,
      String activity,
      long fromMicros,
      long toMicros,
      @Nullable String previous,
      boolean paused) {
    Stint stint =
        new Stint(
            stream,
            model,
            activity,
            fromMicros,
            toMicros,
            previous,
            paused,
            sinceStint,
            epochs.take(),
            rule.wear(),
            traits,
            false);
    addToBout(sinceStint.part(toMicros - fromMicros, true, stint.wear()));
    sinceStint = sinceStint.emptied();
    rule.counted(stint);
    return stint;
  }

  boolean completesTheHour(long timeMicros) {
    return rule.completesTheHour(timeMicros);
  }

  /** Corrects the hour's stints, and the open bout for its part of them. */
  void confirmNotWorn(StreamId stream, long boutStartMicros, BoutTracker.Output out) {
    for (Stint correction : rule.confirmNotWorn(stream)) {
      out.stint(correction);
      long inBout = correction.endMicros() - Math.max(boutStartMicros, correction.startMicros());
      addToBout(correction.totals().part(Math.max(0, inBout), false, correction.wear()));
    }
  }

  /** Ends a bout whose stints have all been made, and gives its totals. */
  Totals endBout() {
    Totals totals = bout;
    bout = sinceStint.emptied().only(Column::inBouts);
    return totals;
  }

  /** Takes over the open bout of an earlier stretch, whose stints have all been made. */
  void continueBout(MeasureCount earlier) {
    addToBout(earlier.bout);
  }

  private void addToBout(Totals totals) {
    bout = bout.plus(totals.only(Column::inBouts));
  }

  void write(DataOutput out) throws IOException {
    out.writeByte(traits.bits());
    boolean empty = sinceStint.isEmpty() && bout.isEmpty();
    out.writeBoolean(empty);
    if (!empty) {
      rule.writeSpell(out);
      sinceStint.write(out);
      bout.write(out);
      epochs.write(out);
      rule.writeUnconfirmed(out);
    }
  }

  static MeasureCount read(DataInput in, int version) throws IOException {
    MeasureCount count = new MeasureCount();
    count.traits = version >= 3 ? Traits.ofBits(in.readByte()) : Traits.NONE;
    if (version == 1 || in.readBoolean()) {
      return count;
    }
    if (version == 2) {
      count.readMovement(in);
    } else {
      count.rule.readSpell(in);
      count.sinceStint = Totals.read(in);
      count.bout = Totals.read(in);
      count.epochs.read(in);
    }
    count.rule.readUnconfirmed(in, version);
    return count;
  }

  /** In the second form, a bout's steps included those that no stint had taken yet. */
  private void readMovement(DataInput in) throws IOException {
    boolean measured = in.readBoolean();
    rule.readSpell(in);
    traits = rule.isMotionless() ? new Traits(false, false, Traits.Motion.MOTIONLESS) : Traits.NONE;
    long steps = in.readLong();
    Totals stepping = StoredMovement.steps(steps, in.readLong());
    long measuredMicros = in.readLong();
    Totals open = stepping.with(MovementMeter.ENMO_MG, in.readDouble(), measuredMicros);
    boolean boutMeasured = in.readBoolean();
    Totals counted = StoredMovement.bout(in.readLong() - steps, in.readLong());
    sinceStint = measured ? open : Totals.NONE;
    bout = boutMeasured ? counted : Totals.NONE;
  }
}
