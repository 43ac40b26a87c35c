package io.kinestream.operators;

import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.signal.Frames;
import io.kinestream.operators.deploy.LoadedModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one operator hands to the next. Results travel with their slice, so that the operators form
 * one chain that ends in one stream of results.
 *
 * @param results what earlier operators have made of the slice
 * @param sentMillis the timestamp of the packet's record, or {@link #UNTIMED}
 * @param notice what this tells each operator to drop, if it carries no samples
 * @param deployed the slice's model, unless that is the job's own
 */
record SliceEnvelope(
    Slice slice,
    List<Result> results,
    long sentMillis,
    Notice notice,
    @Nullable LoadedModel deployed) {
  static final long UNTIMED = Long.MIN_VALUE;

  /** The order is part of the stored form. */
  enum Notice {
    NONE,
    /** Drop the stream's state, but for its long memory. */
    RESTART,
    FORGET
  }

  static SliceEnvelope of(StreamId stream, Notice notice) {
    return new SliceEnvelope(
        Slice.of(stream, 0, false, Frames.NONE), List.of(), UNTIMED, notice, null);
  }

  LoadedModel modelOr(LoadedModel own) {
    return deployed == null ? own : deployed;
  }

  StreamId stream() {
    return slice.stream();
  }

  SliceEnvelope with(Slice next, List<Result> allResults) {
    return new SliceEnvelope(next, allResults, sentMillis, notice, deployed);
  }
}
