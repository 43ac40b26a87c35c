package io.kinestream.models.signal;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A recording in memory. */
record HeldRecording(StreamId stream, List<Packet> packets, LabelTrack labels)
    implements Recording {
  @Override
  public Cursor open() {
    Iterator<Packet> remaining = packets.iterator();
    return new Cursor() {
      @Override
      public @Nullable Packet next() {
        return remaining.hasNext() ? remaining.next() : null;
      }

      @Override
      public LabelTrack labels() {
        return labels;
      }

      @Override
      public void close() {}
    };
  }
}
