package io.kinestream.datasets;

import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A recording under the name of another stream. */
record RenamedRecording(StreamId stream, FileRecording original) implements FileRecording {
  @Override
  public Optional<Source> source() {
    return original.source();
  }

  @Override
  public Optional<ZoneId> zone() {
    return original.zone();
  }

  @Override
  public List<Trigger> triggers() {
    return original.triggers();
  }

  @Override
  public Cursor open() {
    Cursor cursor = original.open();
    return new Cursor() {
      @Override
      public @Nullable Packet next() {
        Packet packet = cursor.next();
        return packet == null
            ? null
            : new Packet(
                    stream,
                    packet.timeMicros(),
                    packet.rateHz(),
                    packet.channels(),
                    packet.values())
                .withUnits(packet.units())
                .withOrder(packet.order());
      }

      @Override
      public LabelTrack labels() {
        return cursor.labels();
      }

      @Override
      public void close() {
        cursor.close();
      }
    };
  }

  @Override
  public String device() {
    return original.device();
  }
}
