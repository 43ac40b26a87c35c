package io.kinestream.datasets;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import org.jspecify.annotations.Nullable;

/** A recording under the name of another stream. */
record RenamedRecording(StreamId stream, Recording original) implements Recording {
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
                .withUnits(packet.units());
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
}
