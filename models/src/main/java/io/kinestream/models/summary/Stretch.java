package io.kinestream.models.summary;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Results of one stream that follow each other with no gap, and the bout open at their end. */
final class Stretch {
  private static final long MINUTE_MICROS = 60_000_000;

  private long firstMicros;
  private String firstActivity = "";
  private long lastMicros;
  private String model = "";
  private String activity = "";

  // Transitions pass over "unknown". These are empty until another activity has been seen.
  private String firstKnown = "";
  private long firstKnownMicros;
  private String lastKnown = "";

  // Confidence is summed in millionths, as JSON carries it, so that files and topics agree.
  private long boutStartMicros;
  private boolean boutSetBack;

  /** The start of the open bout with the parts that silences have cut from it. */
  private long wholeStartMicros;

  private long confidenceSum;
  private long results;
  private long lastConfidence;

  private long countedMicros;
  private String uncountedPrevious = "";
  private MeasureCount measures = new MeasureCount();
  private boolean open;
  private int idleTicks;

  private Stretch() {}

  Stretch(Activity first) {
    firstMicros = first.timeMicros();
    firstActivity = first.activity();
    boutStartMicros = firstMicros;
    countedMicros = firstMicros;
    wholeStartMicros = firstMicros;
    Traits traits = Traits.of(first, 0);
    boutSetBack = traits.setBack();
    measures.add(traits, Totals.of(first.measures(), 0), first, firstMicros);
    take(first);
  }

  long firstMicros() {
    return firstMicros;
  }

  long lastMicros() {
    return lastMicros;
  }

  boolean isOpen() {
    return open;
  }

  int idleTicks() {
    return idleTicks;
  }

  void tick() {
    idleTicks++;
  }

  /** Adds a later result. The time up to it goes to the activity before it. */
  void extend(Activity result, BoutTracker.Output out) {
    long time = result.timeMicros();
    Totals measured = Totals.of(result.measures(), time - lastMicros);
    Traits traits = Traits.of(result, time - lastMicros);
    if (measures.differs(traits, measured) || !result.model().equals(model)) {
      count(result.stream(), lastMicros, false, out);
    }
    measures.add(traits, measured, result, lastMicros);
    if (measures.completesTheHour(time)) {
      count(result.stream(), time, false, out);
      measures.confirmNotWorn(result.stream(), wholeStartMicros, out);
    }
    if (!result.activity().equals(activity)) {
      count(result.stream(), time, false, out);
      endBout(result.stream(), time, result.activity(), out);
      wholeStartMicros = time;
      boutSetBack = traits.setBack();
    } else if (Math.floorDiv(time, MINUTE_MICROS) != Math.floorDiv(countedMicros, MINUTE_MICROS)) {
      count(result.stream(), time, false, out);
    }
    take(result);
  }

  private void take(Activity result) {
    lastMicros = result.timeMicros();
    model = result.model();
    activity = result.activity();
    if (!activity.equals(Activity.UNKNOWN) && !activity.equals(lastKnown)) {
      if (lastKnown.isEmpty()) {
        firstKnown = activity;
        firstKnownMicros = lastMicros;
      }
      uncountedPrevious = lastKnown;
      lastKnown = activity;
    }
    lastConfidence = Math.round(result.confidence() * 1e6);
    confidenceSum += lastConfidence;
    results++;
    open = true;
    idleTicks = 0;
  }

  /** Hands over the time that has not been counted yet. */
  void count(StreamId stream, long toMicros, boolean paused, BoutTracker.Output out) {
    if (toMicros > countedMicros
        || !uncountedPrevious.isEmpty()
        || paused
        || measures.hasCounts()) {
      out.stint(stint(stream, toMicros, paused));
    }
  }

  private Stint stint(StreamId stream, long toMicros, boolean paused) {
    String previous = uncountedPrevious.isEmpty() ? null : uncountedPrevious;
    Stint stint =
        measures.stint(stream, model, activity, countedMicros, toMicros, previous, paused);
    countedMicros = toMicros;
    uncountedPrevious = "";
    return stint;
  }

  /** Ends the open bout at the last result. A result that follows on starts the next bout there. */
  void close(StreamId stream, BoutTracker.Output out) {
    count(stream, lastMicros, true, out);
    endBout(stream, lastMicros, null, out);
    open = false;
  }

  /** Makes this the start of the stretch that it has caught up with, which replaces it. */
  void join(Stretch later, StreamId stream, BoutTracker.Output out) {
    // Made first, since the bout adds it up, and given last, since it makes its periods due.
    Stint last = stint(stream, later.firstMicros, true);
    if (later.open
        && later.boutStartMicros == later.firstMicros
        && later.activity.equals(activity)) {
      later.boutStartMicros = boutStartMicros;
      later.wholeStartMicros = wholeStartMicros;
      later.boutSetBack = boutSetBack;
      later.confidenceSum += confidenceSum;
      later.results += results;
      later.measures.continueBout(measures);
    } else {
      endBout(stream, later.firstMicros, later.firstActivity, out);
    }
    if (!lastKnown.isEmpty()) {
      if (later.lastKnown.isEmpty()) {
        later.lastKnown = lastKnown;
      } else if (!later.firstKnown.equals(lastKnown)) {
        long time = later.firstKnownMicros;
        boolean pastSeam = time > later.firstMicros;
        out.stint(
            new Stint(
                stream,
                model,
                later.firstKnown,
                time,
                time,
                lastKnown,
                pastSeam,
                Totals.NONE,
                Epochs.NONE,
                Wear.WORN,
                Traits.NONE,
                false));
      }
      later.firstKnown = firstKnown;
      later.firstKnownMicros = firstKnownMicros;
    }
    out.stint(last);
    later.firstMicros = firstMicros;
    later.firstActivity = firstActivity;
  }

  private void endBout(
      StreamId stream, long endMicros, @Nullable String next, BoutTracker.Output out) {
    // After a silence, the time up to the first new result has only the old one to go by.
    long mean = results == 0 ? lastConfidence : Math.round((double) confidenceSum / results);
    out.bout(
        new Bout(
            stream,
            model,
            activity,
            boutStartMicros,
            endMicros,
            mean / 1e6,
            next,
            measures.endBout(),
            boutSetBack));
    boutStartMicros = endMicros;
    confidenceSum = 0;
    results = 0;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(firstMicros);
    out.writeUTF(firstActivity);
    out.writeLong(lastMicros);
    out.writeUTF(model);
    out.writeUTF(activity);
    out.writeUTF(firstKnown);
    out.writeLong(firstKnownMicros);
    out.writeUTF(lastKnown);
    out.writeLong(boutStartMicros);
    out.writeLong(confidenceSum);
    out.writeLong(results);
    out.writeLong(lastConfidence);
    out.writeLong(countedMicros);
    out.writeUTF(uncountedPrevious);
    out.writeBoolean(open);
    out.writeInt(idleTicks);
    measures.write(out);
    out.writeLong(wholeStartMicros);
    out.writeBoolean(boutSetBack);
  }

  static Stretch read(DataInput in, int version) throws IOException {
    Stretch stretch = new Stretch();
    stretch.firstMicros = in.readLong();
    stretch.firstActivity = in.readUTF();
    stretch.lastMicros = in.readLong();
    stretch.model = in.readUTF();
    stretch.activity = in.readUTF();
    stretch.firstKnown = in.readUTF();
    stretch.firstKnownMicros = in.readLong();
    stretch.lastKnown = in.readUTF();
    stretch.boutStartMicros = in.readLong();
    stretch.confidenceSum = in.readLong();
    stretch.results = in.readLong();
    stretch.lastConfidence = in.readLong();
    stretch.countedMicros = in.readLong();
    stretch.uncountedPrevious = in.readUTF();
    stretch.open = in.readBoolean();
    stretch.idleTicks = in.readInt();
    stretch.measures = MeasureCount.read(in, version);
    stretch.wholeStartMicros = version >= 3 ? in.readLong() : stretch.boutStartMicros;
    stretch.boutSetBack = version >= 3 && in.readBoolean();
    return stretch;
  }
}
