package io.kinestream.operators.streams;

import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts one subtask's streams, and refuses a new one past the limits. A refused stream leaves no
 * state, so a sender that makes up sessions costs no memory.
 */
public final class StreamQuota {
  /** The most streams that one subtask holds: of any one subject, and in all. */
  public record Limits(int sessions, int streams) implements Serializable {
    public static final Limits NONE = new Limits(Integer.MAX_VALUE, Integer.MAX_VALUE);

    public Limits {
      if (sessions < 1 || streams < 1) {
        throw new InputException("The limits on sessions and streams must be at least 1.");
      }
    }
  }

  private final Limits limits;
  private final Map<String, Integer> sessionsBySubject = new HashMap<>();
  private long streams;

  public StreamQuota(Limits limits) {
    this.limits = limits;
  }

  /** Why the packet may not open a stream, or null if it may. */
  public @Nullable Refusal check(Packet packet) {
    StreamId stream = packet.stream();
    if (sessionsBySubject.getOrDefault(stream.subject(), 0) >= limits.sessions) {
      return refusal(
          packet,
          Reason.TOO_MANY_SESSIONS,
          "the subject has reached the limit of " + limits.sessions + " (--max-sessions).");
    }
    return streams >= limits.streams
        ? refusal(
            packet,
            Reason.TOO_MANY_STREAMS,
            "its subtask has reached the limit of " + limits.streams + " streams (--max-streams).")
        : null;
  }

  private static Refusal refusal(Packet packet, Reason reason, String cause) {
    StreamId stream = packet.stream();
    return new Refusal(
        packet,
        reason,
        "The session \""
            + stream.session()
            + "\" of "
            + stream.subject()
            + " is not opened: "
            + cause);
  }

  public void opened(StreamId stream) {
    streams++;
    sessionsBySubject.merge(stream.subject(), 1, Integer::sum);
  }

  public void closed(StreamId stream) {
    streams--;
    sessionsBySubject.computeIfPresent(
        stream.subject(), (subject, count) -> count == 1 ? null : count - 1);
  }

  public long streams() {
    return streams;
  }
}
