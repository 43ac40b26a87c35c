package io.kinestream.kafka.replay;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Recording;
import io.kinestream.wire.packets.PacketLimits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a recording's packets to a duration, and interleaves the pieces of its sensors in order of
 * time. It holds one packet for each sensor, and one more.
 */
final class PacketCutter implements AutoCloseable {
  /** Keeps even a JSON packet below the limit on a record's size. */
  private static final int MAX_VALUES = 50_000;

  private final Recording.Cursor cursor;
  private final double seconds;
  private final List<Remainder> open = new ArrayList<>();
  private @Nullable Packet ahead;
  private boolean exhausted;

  private static final class Remainder {
    final Packet packet;
    int row;

    Remainder(Packet packet) {
      this.packet = packet;
    }

    long timeMicros() {
      return packet.timeOf(row);
    }
  }

  PacketCutter(Recording recording, Duration duration) {
    cursor = recording.open();
    seconds = duration.toNanos() / 1e9;
  }

  /** The next piece, or null after the last. */
  @Nullable Packet next() {
    while (isDue(peek())) {
      open.add(new Remainder(requireNonNull(ahead)));
      ahead = null;
    }
    if (open.isEmpty()) {
      return null;
    }
    Remainder first = earliest();
    Packet packet = first.packet;
    int most = Math.min(PacketLimits.MAX_ROWS, MAX_VALUES / packet.width());
    int rows = (int) Math.max(1, Math.min(most, Math.round(seconds * packet.rateHz())));
    int from = first.row;
    first.row = Math.min(packet.rows(), from + rows);
    if (first.row == packet.rows()) {
      open.remove(first);
    }
    return packet.slice(from, first.row);
  }

  @Override
  public void close() {
    cursor.close();
  }

  private @Nullable Packet peek() {
    if (ahead == null && !exhausted) {
      ahead = cursor.next();
      exhausted = ahead == null;
    }
    return ahead;
  }

  /** One sensor's packets keep their order, even where its clock steps back. */
  private boolean isDue(@Nullable Packet packet) {
    return packet != null
        && (open.isEmpty()
            || (packet.timeMicros() <= earliest().timeMicros()
                && open.stream()
                    .noneMatch(other -> other.packet.channels().equals(packet.channels()))));
  }

  private Remainder earliest() {
    return Collections.min(open, Comparator.comparingLong(Remainder::timeMicros));
  }
}
