package io.kinestream.datasets.labels;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A recording with labels from elsewhere.
 *
 * @param labels gives them from the times of the recording's first sample and of its end
 */
public record Relabelled(Recording samples, BiFunction<Long, Long, LabelTrack> labels)
    implements Recording {
  @Override
  public StreamId stream() {
    return samples.stream();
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
}
