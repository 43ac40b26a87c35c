package io.kinestream.datasets.packets;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.parquet.NumberedPacket;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A live stream's packets as they arrived, day by day. Late ones stay late, and alignment deals
 * with them as it did in the job.
 *
 * @param batches in order, the files whose packets are numbered together, by their first numbers
 * @param channels by the channels and units of a packet
 */
record PacketRecording(
    StreamId stream, List<List<PacketFile>> batches, Map<List<Object>, PacketChannels> channels)
    implements FileRecording {
  @Override
  public Optional<Source> source() {
    return Optional.of(batches.get(0).get(0).source());
  }

  @Override
  public Cursor open() {
    return new Pass();
  }

  private record Head(NumberedPacket next, PacketFile.Packets rest) {}

  private final class Pass implements Cursor {
    private final PriorityQueue<Head> heads =
        new PriorityQueue<>(Comparator.comparingLong(head -> head.next.number()));
    private final Set<PacketFile.Packets> open = new HashSet<>();
    private final Deque<PacketFile> unopened = new ArrayDeque<>();
    private int begun;

    @Override
    public @Nullable Packet next() {
      while (true) {
        while (!unopened.isEmpty()
            && (heads.isEmpty()
                || unopened.element().contents().firstNumber() <= heads.element().next.number())) {
          PacketFile.Packets packets = unopened.remove().open();
          open.add(packets);
          pull(packets);
        }
        Head head = heads.poll();
        if (head != null) {
          pull(head.rest);
          Packet packet = head.next.packet();
          Packet chosen =
              packet.stream().equals(stream)
                  ? requireNonNull(channels.get(List.of(packet.channels(), packet.units())))
                      .apply(packet)
                  : null;
          if (chosen != null) {
            return chosen;
          }
        } else if (begun < batches.size()) {
          unopened.addAll(batches.get(begun++));
        } else {
          return null;
        }
      }
    }

    private void pull(PacketFile.Packets packets) {
      NumberedPacket next = packets.next();
      if (next != null) {
        heads.add(new Head(next, packets));
      } else {
        open.remove(packets);
        packets.close();
      }
    }

    @Override
    public double shareRead() {
      return Math.max(0, begun - 1.0) / batches.size();
    }

    @Override
    public LabelTrack labels() {
      return LabelTrack.NONE;
    }

    @Override
    public void close() {
      open.forEach(PacketFile.Packets::close);
    }
  }

  @Override
  public String device() {
    return "Kinestream packets";
  }
}
