package io.kinestream.models.summary;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One stream's bouts in the making. A backlog's results arrive between live ones, so it follows
 * several stretches of the stream's clock at once, and cannot take a jump in time for the end of
 * one: a stretch ends when nothing has continued it for a while.
 */
public final class BoutTracker {
  /** Results further apart than this have no data between them, unless the user says otherwise. */
  public static final Duration DEFAULT_MAX_GAP = Duration.ofSeconds(2);

  /**
   * The version of the stored form. The first had no measures, and the second did not name them.
   */
  public static final int VERSION = 3;

  private static final int MAX_STRETCHES = 32;

  /** Ranks the stretches that a result could continue. The one that ranks highest gets it. */
  private static final Comparator<Stretch> LIKELIEST =
      Comparator.comparing(Stretch::isOpen).thenComparingLong(Stretch::lastMicros);

  /** Takes what a tracker finds. */
  public interface Output {
    void bout(Bout bout);

    void stint(Stint stint);
  }

  private final StreamId stream;

  private final List<Stretch> stretches = new ArrayList<>();

  public BoutTracker(StreamId stream) {
    this.stream = stream;
  }

  /**
   * Adds a result, and returns false if it is a repeat: one that continues nothing, and is no more
   * than the gap behind the end of a stretch. One further back is a backlog's, or a reset clock's.
   */
  public boolean accept(Activity result, long maxGapMicros, Output out) {
    Stretch continued = null;
    boolean repeat = false;
    for (Stretch stretch : stretches) {
      long step = result.timeMicros() - stretch.lastMicros();
      if (step > 0
          && step <= maxGapMicros
          && (continued == null || LIKELIEST.compare(stretch, continued) > 0)) {
        continued = stretch;
      }
      repeat |= step <= 0 && step >= -maxGapMicros && result.timeMicros() >= stretch.firstMicros();
    }
    if (continued != null) {
      continued.extend(result, out);
      return true;
    }
    if (repeat) {
      return false;
    }
    // The new stretch may finish this minute, whose summary should hold what came before the gap.
    stretches.forEach(stretch -> stretch.count(stream, stretch.lastMicros(), false, out));
    if (stretches.size() == MAX_STRETCHES) {
      Stretch idlest = Collections.max(stretches, Comparator.comparingInt(Stretch::idleTicks));
      if (idlest.isOpen()) {
        close(idlest, maxGapMicros, out);
      }
      stretches.remove(idlest);
    }
    stretches.add(new Stretch(result));
    return true;
  }

  /**
   * Marks the passing of wall-clock time, and closes each stretch that no result has continued for
   * more than the given number of ticks. Counting ticks rather than reading a clock means that the
   * time for which a job was stopped is not mistaken for a device's silence.
   */
  public void tick(int maxIdleTicks, long maxGapMicros, Output out) {
    List<Stretch> inOrder =
        stretches.stream().sorted(Comparator.comparingLong(Stretch::firstMicros)).toList();
    for (Stretch stretch : inOrder) {
      stretch.tick();
      if (stretch.isOpen() && stretch.idleTicks() > maxIdleTicks) {
        close(stretch, maxGapMicros, out);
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

  /** Closes a stretch, or makes it part of one that it has caught up with. */
  private void close(Stretch stretch, long maxGapMicros, Output out) {
    Optional<Stretch> next =
        stretches.stream()
            .filter(
                other ->
                    other.firstMicros() > stretch.lastMicros()
                        && other.firstMicros() - stretch.lastMicros() <= maxGapMicros)
            .min(Comparator.comparingLong(Stretch::firstMicros));
    if (next.isPresent()) {
      stretch.join(next.get(), stream, out);
      stretches.remove(stretch);
    } else {
      stretch.close(stream, out);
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

  public static BoutTracker read(DataInput in, int version) throws IOException {
    BoutTracker tracker = new BoutTracker(new StreamId(in.readUTF(), in.readUTF()));
    for (int left = in.readInt(); left > 0; left--) {
      tracker.stretches.add(Stretch.read(in, version));
    }
    return tracker;
  }
}
