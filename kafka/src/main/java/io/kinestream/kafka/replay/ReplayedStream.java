package io.kinestream.kafka.replay;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One subject's recordings, played one after another, and when the next packet is due. */
final class ReplayedStream implements AutoCloseable {
  /** A pause in a recording is not waited out for longer than this. */
  private static final long MAX_PAUSE_MICROS = 10_000_000;

  private final Iterator<Recording> recordings;
  private final ReplayOptions options;
  private @Nullable PacketCutter cutter;
  private @Nullable Packet packet;
  private long dueMicros;
  private long reachedMicros;
  private long shiftMicros;
  private int finished;

  ReplayedStream(List<Recording> recordings, ReplayOptions options) {
    this.recordings = recordings.iterator();
    this.options = options;
  }

  /** Moves to the next packet, and tells if there is one. */
  boolean advance() {
    packet = cutter == null ? null : cutter.next();
    while (packet == null) {
      finished += cutter == null ? 0 : 1;
      close();
      if (!recordings.hasNext()) {
        return false;
      }
      cutter = new PacketCutter(recordings.next(), options.packetDuration());
      packet = cutter.next();
      if (packet != null) {
        reachedMicros = packet.timeMicros();
        shiftMicros = options.shiftToNow() ? System.currentTimeMillis() * 1000 - reachedMicros : 0;
      }
    }
    // A device sends a packet when it is full.
    long pause = packet.timeMicros() - reachedMicros;
    if (Math.abs(pause) > MAX_PAUSE_MICROS) {
      reachedMicros = packet.timeMicros() - (pause > 0 ? MAX_PAUSE_MICROS : 0);
    }
    long end = Math.max(reachedMicros, packet.timeOf(packet.rows()));
    dueMicros += end - reachedMicros;
    reachedMicros = end;
    return true;
  }

  StreamId stream() {
    return requireNonNull(packet).stream();
  }

  Packet packetAs(StreamId stream) {
    Packet next = requireNonNull(packet);
    return new Packet(
        stream,
        next.timeMicros() + shiftMicros,
        next.rateHz(),
        next.channels(),
        next.width(),
        next.values(),
        null,
        next.units(),
        Packet.Order.UNSTATED);
  }

  /** When the packet is due, counted from the start of a replay at real speed. */
  long dueMicros() {
    return dueMicros;
  }

  /** How many recordings have ended since the last call. */
  int takeFinished() {
    int count = finished;
    finished = 0;
    return count;
  }

  @Override
  public void close() {
    if (cutter != null) {
      cutter.close();
      cutter = null;
    }
  }
}
