package io.kinestream.models.runtime;

import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Takes slices through consecutive steps on one thread, with the streams' state in maps. A slice
 * waits at a scoring step until the batch is full or flushed.
 */
public final class StepChain implements Consumer<Slice>, AutoCloseable {
  /** Enough windows to repay a call of DL4J. */
  public static final int BATCH_WINDOWS = 256;

  private final Pipeline pipeline;
  private final Consumer<Result> results;
  private final Consumer<Slice> first;

  /** In the order of their steps. */
  private final Deque<Waiting> batches = new ArrayDeque<>();

  private final List<Map<StreamId, StepState>> states = new ArrayList<>();

  private record Waiting(ScoreBatch batch, Consumer<Slice> next) {}

  /**
   * Joins steps.
   *
   * @param steps a part of {@link Step#ALL}
   * @param end takes the slices that leave the last step
   */
  public StepChain(
      Pipeline pipeline,
      List<Step> steps,
      int batchWindows,
      Consumer<Result> results,
      Consumer<Slice> end) {
    this.pipeline = pipeline;
    this.results = results;
    Consumer<Slice> next = end;
    for (int i = steps.size() - 1; i >= 0; i--) {
      Step step = steps.get(i);
      if (pipeline.has(step)) {
        next =
            step.kind() == Step.Kind.SCORING
                ? scoring(step, batchWindows, next)
                : single(step, next);
      }
    }
    first = next;
  }

  private Consumer<Slice> scoring(Step step, int batchWindows, Consumer<Slice> next) {
    ScoreBatch batch = pipeline.batch(step, batchWindows);
    batches.addFirst(new Waiting(batch, next));
    // A slice with nothing to score has nothing for the later steps either.
    return slice -> {
      if (pipeline.concerns(step, slice)) {
        batch.add(slice);
      }
      if (batch.isFull()) {
        batch.flush(next);
      }
    };
  }

  private Consumer<Slice> single(Step step, Consumer<Slice> next) {
    Map<StreamId, StepState> streams = new HashMap<>();
    states.add(streams);
    return slice ->
        next.accept(
            pipeline.concerns(step, slice)
                ? pipeline.run(
                    step,
                    streams.computeIfAbsent(slice.stream(), id -> new StepState()),
                    slice,
                    results)
                : slice);
  }

  @Override
  public void accept(Slice slice) {
    first.accept(slice);
  }

  /** Takes every waiting slice to the end. */
  public void flush() {
    batches.forEach(waiting -> waiting.batch.flush(waiting.next));
  }

  /** Drops the state of a stream that has no slice waiting. */
  void forget(StreamId stream) {
    states.forEach(streams -> streams.remove(stream));
  }

  /** Frees the networks. */
  @Override
  public void close() {
    batches.forEach(waiting -> waiting.batch.close());
  }
}
