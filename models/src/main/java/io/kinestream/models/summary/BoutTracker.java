package io.kinestream.models.summary;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * One stream's bouts in the making. A backlog's results arrive between live ones, so it follows
 * several stretches of the stream's clock at once, and cannot take a jump in time for the end of
 * one: a stretch ends when nothing has continued it for a while.
 */
public final class BoutTracker {
  /** Results further apart than this have no data between them, unless the user says otherwise. */
  public static final Duration DEFAULT_MAX_GAP = Duration.ofSeconds(2);

  static final int MAX_STRETCHES = 32;

  /** Takes what a tracker finds. */
  public interface Output {
    void bout(Bout bout);

    void stint(Stint stint);
  }

  private final StreamId stream;

  /** In the order of their times. They never overlap. */
  private final List<Stretch> stretches = new ArrayList<>();

  public BoutTracker(StreamId stream) {
    this.stream = stream;
  }

  /** Adds a result, and returns false if it is left out because its time has been counted. */
  public boolean accept(Activity result, long maxGapMicros, Output out) {
    long time = result.timeMicros();
    int place = stretches.size();
    while (place > 0 && stretches.get(place - 1).firstMicros() > time) {
      place--;
    }
    if (place > 0) {
      Stretch before = stretches.get(place - 1);
      if (time <= before.lastMicros()) {
        return false;
      }
      if (time - before.lastMicros() <= maxGapMicros) {
        before.extend(result, out);
        return true;
      }
      // The new stretch may finish this minute, whose summary should hold what came before the gap.
      before.count(stream, before.lastMicros(), false, out);
    }
    stretches.add(place, new Stretch(result));
    if (stretches.size() > MAX_STRETCHES) {
      forgetOne(place, maxGapMicros, out);
    }
    return true;
  }

  /**
   * Marks the passing of wall-clock time, and closes each stretch that no result has continued for
   * more than the given number of ticks. Counting ticks rather than reading a clock means that the
   * time for which a job was stopped is not mistaken for a device's silence.
   */
  public void tick(int patienceTicks, long maxGapMicros, Output out) {
    int i = 0;
    while (i < stretches.size()) {
      Stretch stretch = stretches.get(i);
      stretch.tick();
      boolean due = stretch.isOpen() && stretch.idleTicks() > patienceTicks;
      if (!due || !close(i, maxGapMicros, out)) {
        i++;
      }
    }
  }

  /** Closes every open bout. */
  public void finish(long maxGapMicros, Output out) {
    tick(0, maxGapMicros, out);
  }

  public boolean hasOpenBout() {
    for (Stretch stretch : stretches) {
      if (stretch.isOpen()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the stretch became part of the next one. */
  private boolean close(int index, long maxGapMicros, Output out) {
    Stretch stretch = stretches.get(index);
    if (index + 1 < stretches.size()
        && stretches.get(index + 1).firstMicros() - stretch.lastMicros() <= maxGapMicros) {
      stretch.join(stretches.get(index + 1), stream, out);
      stretches.remove(index);
      return true;
    }
    stretch.close(stream, out);
    return false;
  }

  private void forgetOne(int newest, long maxGapMicros, Output out) {
    int idlest = newest == 0 ? 1 : 0;
    for (int i = 0; i < stretches.size(); i++) {
      if (stretches.get(i).idleTicks() > stretches.get(idlest).idleTicks()) {
        idlest = i;
      }
    }
    if (!stretches.get(idlest).isOpen() || !close(idlest, maxGapMicros, out)) {
      stretches.remove(idlest);
    }
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public void write(DataOutput out) throws IOException {
    out.writeUTF(stream.subject());
    out.writeUTF(stream.session());
    out.writeInt(stretches.size());
    for (Stretch stretch : stretches) {
      stretch.write(out);
    }
  }

  public static BoutTracker read(DataInput in) throws IOException {
    BoutTracker tracker = new BoutTracker(new StreamId(in.readUTF(), in.readUTF()));
    for (int left = in.readInt(); left > 0; left--) {
      tracker.stretches.add(Stretch.read(in));
    }
    return tracker;
  }
}
