package io.kinestream.datasets.labels;

import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A recording with labels from elsewhere.
 *
 * @param labels gives them from the times of the recording's first sample and of its end
 */
record Relabelled(FileRecording samples, BiFunction<Long, Long, LabelTrack> labels)
    implements FileRecording {
  @Override
  public StreamId stream() {
    return samples.stream();
  }

  @Override
  public Optional<Source> source() {
    return samples.source();
  }

  @Override
  public Optional<ZoneId> zone() {
    return samples.zone();
  }

  @Override
  public ClockUnit clockUnit() {
    return samples.clockUnit();
  }

  @Override
  public Cursor open() {
    Cursor cursor = samples.open();
    return new Cursor() {
      private long first = Long.MAX_VALUE;
      private long last = Long.MIN_VALUE;

      @Override
      public @Nullable Packet next() {
        Packet packet = cursor.next();
        if (packet != null) {
          first = Math.min(first, packet.timeMicros());
          last = Math.max(last, packet.timeOf(packet.rows()));
        }
        return packet;
      }

      @Override
      public LabelTrack labels() {
        return first > last ? LabelTrack.NONE : labels.apply(first, last);
      }

      @Override
      public void close() {
        cursor.close();
      }
    };
  }

  @Override
  public String device() {
    return samples.device();
  }
}
