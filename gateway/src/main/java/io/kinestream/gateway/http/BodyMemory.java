package io.kinestream.gateway.http;

import io.kinestream.gateway.access.Caller;
import io.kinestream.gateway.formats.Bodies;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.models.Reason;
import java.util.HashMap;
import java.util.Map;

/**
 * Bounds the bytes of the bodies that are being received, and the share that one device may hold.
 */
final class BodyMemory {
  static final long MAX_BYTES = 64 << 20;
  static final long MAX_DEVICE_BYTES = 2L * Bodies.MAX_BYTES;

  private final Map<Caller, Long> held = new HashMap<>();
  private long total;

  /** Takes room for more bytes, or throws {@link Refused} if there is none. */
  synchronized void take(Caller caller, long bytes) {
    if (!caller.isOperator() && held.getOrDefault(caller, 0L) + bytes > MAX_DEVICE_BYTES) {
      throw new Refused(Reason.RATE_LIMITED, "This token has too many bytes on their way at once.");
    }
    if (total + bytes > MAX_BYTES) {
      throw new Refused(Reason.UNAVAILABLE, "The gateway is full. Send the request again.");
    }
    total += bytes;
    held.merge(caller, bytes, Long::sum);
  }

  synchronized void giveBack(Caller caller, long bytes) {
    total -= bytes;
    held.computeIfPresent(caller, (unused, before) -> before == bytes ? null : before - bytes);
  }

  synchronized long bytes() {
    return total;
  }
}
