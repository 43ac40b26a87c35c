package io.kinestream.operators.streams;

import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the memory of one subtask's waiting samples, and names the stream that must stop waiting
 * when there are too many. A stream that holds little is the last to pay for another's.
 */
public final class HeldBytes {
  public static final long MAX_OF_A_SUBJECT = 2 * Aligner.MAX_HELD_BYTES;
  public static final long MAX_OF_A_SUBTASK = 128 << 20;

  /** A running stream holds less than this, and so costs no bookkeeping. */
  private static final long UNCOUNTED_BYTES = 4096;

  private record Holder(StreamId stream, long bytes) {}

  private final Map<StreamId, Holder> holders = new HashMap<>();
  private final Map<String, Long> bySubject = new HashMap<>();
  private final NavigableSet<Holder> bySize =
      new TreeSet<>(
          Comparator.comparingLong(Holder::bytes)
              .thenComparing(holder -> holder.stream.subject())
              .thenComparing(holder -> holder.stream.session()));
  private long total;

  /** Notes how much a stream holds now. */
  public void set(StreamId stream, long bytes) {
    Holder before = holders.isEmpty() ? null : holders.remove(stream);
    if (before != null) {
      bySize.remove(before);
      add(stream, -before.bytes);
    }
    if (bytes > UNCOUNTED_BYTES) {
      Holder now = new Holder(stream, bytes);
      holders.put(stream, now);
      bySize.add(now);
      add(stream, bytes);
    }
  }

  private void add(StreamId stream, long bytes) {
    total += bytes;
    bySubject.merge(stream.subject(), bytes, (sum, more) -> sum + more == 0 ? null : sum + more);
  }

  /** The stream to relieve after one has grown, or null if every limit is kept. */
  public @Nullable StreamId excess(StreamId grown) {
    if (total <= Aligner.MAX_HELD_BYTES) {
      return null;
    }
    Holder holder = holders.get(grown);
    if (holder != null
        && (holder.bytes > Aligner.MAX_HELD_BYTES
            || bySubject.getOrDefault(grown.subject(), 0L) > MAX_OF_A_SUBJECT)) {
      return grown;
    }
    return total > MAX_OF_A_SUBTASK ? bySize.last().stream : null;
  }

  public List<StreamId> largestFirst() {
    return bySize.descendingSet().stream().map(Holder::stream).toList();
  }

  public long total() {
    return total;
  }
}
