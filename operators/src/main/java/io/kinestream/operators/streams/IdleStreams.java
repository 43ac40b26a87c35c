package io.kinestream.operators.streams;

import io.kinestream.models.StreamId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The idle streams whose long memory one subtask keeps. Past the limits, the one idle for longest
 * goes, so a sender that makes up sessions pushes out only its own.
 */
public final class IdleStreams {
  public static final int MAX_OF_A_SUBJECT = 16;

  private final int limit;
  private final Set<StreamId> all = new LinkedHashSet<>();
  private final Map<String, Deque<StreamId>> bySubject = new HashMap<>();

  public IdleStreams(int limit) {
    this.limit = limit;
  }

  /** Adds a stream, and returns the one to forget for it, if any. */
  public @Nullable StreamId add(StreamId stream) {
    Deque<StreamId> own = bySubject.computeIfAbsent(stream.subject(), name -> new ArrayDeque<>(1));
    own.add(stream);
    all.add(stream);
    if (own.size() > MAX_OF_A_SUBJECT) {
      return own.peek();
    }
    return all.size() > limit ? all.iterator().next() : null;
  }

  public void remove(StreamId stream) {
    if (all.remove(stream)) {
      bySubject.computeIfPresent(
          stream.subject(), (name, own) -> own.remove(stream) && own.isEmpty() ? null : own);
    }
  }

  public int count() {
    return all.size();
  }
}
