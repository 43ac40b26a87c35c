package io.kinestream.datasets.samples;

import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** A recording whose sensors are in separate files, each with its own rate and stamps. */
record MergedRecording(StreamId stream, List<FileRecording> sensors) implements FileRecording {
  @Override
  public Optional<Source> source() {
    return sensors.get(0).source();
  }

  @Override
  public Optional<ZoneId> zone() {
    return sensors.get(0).zone();
  }

  @Override
  public ClockUnit clockUnit() {
    return sensors.get(0).clockUnit();
  }

  @Override
  public Cursor open() {
    Merge merge = new Merge();
    try {
      sensors.forEach(merge::add);
    } catch (InputException e) {
      merge.close();
      throw e;
    }
    return merge;
  }

  private static final class Merge implements Cursor {
    private final List<Cursor> cursors = new ArrayList<>();
    private final PriorityQueue<Next> queue =
        new PriorityQueue<>(
            Comparator.comparingLong((Next next) -> next.packet.timeMicros())
                .thenComparingInt(Next::sensor));

    private record Next(Packet packet, int sensor) {}

    void add(Recording sensor) {
      cursors.add(sensor.open());
      pull(cursors.size() - 1);
    }

    private void pull(int sensor) {
      Packet packet = cursors.get(sensor).next();
      if (packet != null) {
        queue.add(new Next(packet, sensor));
      }
    }

    @Override
    public @Nullable Packet next() {
      Next next = queue.poll();
      if (next == null) {
        return null;
      }
      pull(next.sensor);
      return next.packet;
    }

    @Override
    public LabelTrack labels() {
      return cursors.stream()
          .map(Cursor::labels)
          .filter(track -> !track.marks().isEmpty())
          .findFirst()
          .orElse(LabelTrack.NONE);
    }

    @Override
    public void close() {
      cursors.forEach(Cursor::close);
    }
  }

  @Override
  public String device() {
    return sensors.get(0).device();
  }
}
