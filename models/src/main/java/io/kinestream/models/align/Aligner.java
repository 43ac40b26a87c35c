package io.kinestream.models.align;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.util.Collections;
import java.util.List;

/** Puts a stream's packets in order and on the model's rate and channels. It is immutable. */
public final class Aligner {
  /** How long a caller lets a waiting stream be silent before it calls {@link #release}. */
  public static final long PATIENCE_MILLIS = 2000;

  /** What became of a packet that was not refused, or what happened to its stream. */
  public enum Event {
    USED,
    REPEATED,
    REORDERED,
    OVERLAPPED,
    HOLE_BRIDGED,
    SEGMENT_ENDED,
    LANE_OPENED,
    RESTAMPED,
    RESAMPLED,
    SENSOR_SILENT
  }

  /** Receives what alignment gives. Each packet ends as USED, as REPEATED or refused, once. */
  public interface Output {
    void samples(StreamId stream, int lane, boolean fresh, Frames samples);

    void refused(Refusal refusal);

    default void count(Event event) {}
  }

  private final Schema schema;

  public Aligner(Schema schema) {
    this.schema = schema;
  }

  public void accept(AlignmentState state, Packet packet, Output out) {
    List<String> names = packet.channels().isEmpty() ? schema.channels() : packet.channels();
    if (names.size() != packet.width() || Collections.disjoint(names, schema.channels())) {
      out.refused(
          new Refusal(packet, "no_known_channels", "The model has none of these channels."));
      return;
    }
    long drift =
        packet.timeMicros() - (state.anchor + Math.round(state.rows * 1e6 / packet.rateHz()));
    boolean fresh = state.rows == 0 || Math.abs(drift) > 500_000;
    if (fresh || Math.abs(drift) > 1000) {
      state.anchor = packet.timeMicros();
      state.rows = 0;
    }
    int[] columns = schema.channels().stream().mapToInt(names::indexOf).toArray();
    Frames.Builder samples = new Frames.Builder(schema.width(), packet.rows());
    for (int row = 0; row < packet.rows(); row++) {
      int offset = samples.add(state.anchor + Math.round(state.rows++ * 1e6 / packet.rateHz()), 0);
      for (int c = 0; c < columns.length; c++) {
        samples.values()[offset + c] =
            columns[c] < 0 ? Float.NaN : packet.values()[row * packet.width() + columns[c]];
      }
    }
    out.count(Event.USED);
    out.samples(packet.stream(), 0, fresh, samples.build());
  }

  /** Stops waiting, because the stream has been silent or its input has ended. */
  public void release(AlignmentState state, StreamId stream, Output out) {}
}
