package io.kinestream.rigs.trials;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.List;

/** The start of a recording, held in memory. */
public record Clip(StreamId stream, List<Packet> packets) {
  public static Clip of(Recording recording, double seconds) {
    List<Packet> packets = new ArrayList<>();
    try (Recording.Cursor cursor = recording.open()) {
      for (Packet packet = cursor.next(); packet != null; packet = cursor.next()) {
        long start = packets.isEmpty() ? packet.timeMicros() : packets.get(0).timeMicros();
        double left = seconds - (packet.timeMicros() - start) / 1e6;
        int rows = (int) Math.min(packet.rows(), Math.round(left * packet.rateHz()));
        if (rows < 1) {
          break;
        }
        // In pieces of a second, so that parts can be cut between packets.
        int step = (int) Math.max(1, Math.round(packet.rateHz()));
        for (int from = 0; from < rows; from += step) {
          packets.add(packet.slice(from, Math.min(rows, from + step)));
        }
      }
    }
    return new Clip(recording.stream(), packets);
  }

  public double seconds() {
    return packets.stream()
        .mapToDouble(packet -> (packet.timeOf(packet.rows()) - packets.get(0).timeMicros()) / 1e6)
        .max()
        .orElse(0);
  }

  /** One of several consecutive parts, which together are the whole clip. */
  public Recording part(int index, int parts) {
    return Recording.of(
        stream,
        packets.subList(packets.size() * index / parts, packets.size() * (index + 1) / parts),
        LabelTrack.NONE);
  }

  /** The whole clip as another subject's. */
  Recording wornBy(String subject) {
    StreamId other = new StreamId(subject, stream.session());
    return Recording.of(
        other,
        packets.stream()
            .map(
                packet ->
                    new Packet(
                        other,
                        packet.timeMicros(),
                        packet.rateHz(),
                        packet.channels(),
                        packet.values()))
            .toList(),
        LabelTrack.NONE);
  }
}
