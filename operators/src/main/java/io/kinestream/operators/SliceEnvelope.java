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
 * @param expired whether this only tells each operator to forget the stream
 * @param deployed the slice's model, unless that is the job's own
 */
record SliceEnvelope(
    Slice slice,
    List<Result> results,
    long sentMillis,
    boolean expired,
    @Nullable LoadedModel deployed) {
  static final long UNTIMED = Long.MIN_VALUE;

  static SliceEnvelope expiry(StreamId stream) {
    return new SliceEnvelope(
        Slice.of(stream, 0, false, Frames.NONE), List.of(), UNTIMED, true, null);
  }

  LoadedModel modelOr(LoadedModel own) {
    return deployed == null ? own : deployed;
  }

  StreamId stream() {
    return slice.stream();
  }

  SliceEnvelope with(Slice next, List<Result> allResults) {
    return new SliceEnvelope(next, allResults, sentMillis, expired, deployed);
  }
}
