package io.kinestream.operators.streams;

import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides when a stream that holds packets back has been silent for long enough. Silence counts in
 * full only while other packets arrive. When nothing arrives the cause may be the broker, and after
 * a restore or a stall the missing packet may be on its way; giving up then would make results
 * depend on faults.
 */
public final class SilenceTimer {
  public static final long TICK_MILLIS = 250;

  /** While no packet at all arrives, silence counts this many times more slowly. */
  static final int QUIET_SLOWDOWN = 5;

  /** A tick this late means that the task was blocked. */
  static final long STALL_MILLIS = 3000;

  /** How long silence does not count after a restore or a stall. */
  static final long GRACE_MILLIS = 15_000;

  /** The reading of {@link #listenedMillis} at each waiting stream's last packet, oldest first. */
  private final Map<StreamId, Long> waiting = new LinkedHashMap<>();

  private long listenedMillis;
  private long graceMillis;
  private boolean anyPacket;

  public void heard(StreamId stream, boolean isWaiting) {
    anyPacket = true;
    forget(stream);
    if (isWaiting) {
      waiting.put(stream, listenedMillis);
    }
  }

  public void forget(StreamId stream) {
    if (!waiting.isEmpty()) {
      waiting.remove(stream);
    }
  }

  public void interrupted() {
    graceMillis = GRACE_MILLIS;
  }

  /** Lets one tick pass, and returns the streams to release. */
  public List<StreamId> tick(long lateMillis) {
    if (lateMillis >= STALL_MILLIS) {
      interrupted();
    } else if (graceMillis > 0) {
      graceMillis -= TICK_MILLIS;
    } else {
      listenedMillis += anyPacket ? TICK_MILLIS : TICK_MILLIS / QUIET_SLOWDOWN;
    }
    anyPacket = false;
    // Strictly more, because a stream's last packet came at some point within its tick.
    return waiting.entrySet().stream()
        .takeWhile(entry -> listenedMillis - entry.getValue() > Aligner.SILENCE_MILLIS)
        .map(Map.Entry::getKey)
        .toList();
  }

  public List<StreamId> all() {
    return List.copyOf(waiting.keySet());
  }

  public int count() {
    return waiting.size();
  }
}
