package io.kinestream.study;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.ScoreBatch;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.StepState;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.models.signal.Frames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs one recording through a model on three threads: the caller's reads and aligns, a second
 * makes windows, and a third scores and decodes them. The steps and their order are those of any
 * recogniser, so the results are too. Cutting the recording into parts would change them.
 */
final class ThreadedRecognition implements AutoCloseable {
  private static final int BATCH_WINDOWS = 256;

  /**
   * Slices are handed over in groups of about this many samples, to wake the threads less often.
   */
  private static final int GROUP_SAMPLES = 4096;

  private static final int GROUPS_UNDER_WAY = 8;

  private final Pipeline pipeline;
  private final Consumer<Result> results;
  private final ExecutorService windowThread = Executors.newSingleThreadExecutor();
  private final ExecutorService scoreThread = Executors.newSingleThreadExecutor();
  private final Deque<CompletableFuture<Void>> underWay = new ArrayDeque<>();
  private final AlignmentState alignment = new AlignmentState();
  private final StepState windows = new StepState();
  private final StepState decoder = new StepState();
  private final Aligner.Output aligned;

  /** Opened by the scoring thread, which alone may use the network. */
  private @Nullable ScoreBatch batch;

  private List<Slice> group = new ArrayList<>();
  private int groupSamples;

  /** Results come on another thread, and refusals on the caller's. */
  ThreadedRecognition(Pipeline pipeline, Consumer<Result> results, Consumer<Refusal> refusals) {
    this.pipeline = pipeline;
    this.results = results;
    aligned =
        new Aligner.Output() {
          @Override
          public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
            group.add(new Slice(stream, timeline, fresh, samples));
            groupSamples += samples.count();
            if (groupSamples >= GROUP_SAMPLES) {
              handOver();
            }
          }

          @Override
          public void refused(Refusal refusal) {
            refusals.accept(refusal);
          }
        };
  }

  void accept(Packet packet) {
    pipeline.aligner().accept(alignment, packet, aligned);
  }

  /** Waits until every result has been given. */
  void end(StreamId stream) {
    pipeline.aligner().release(alignment, stream, aligned);
    handOver();
    while (!underWay.isEmpty()) {
      underWay.remove().join();
    }
  }

  private void handOver() {
    List<Slice> slices = group;
    group = new ArrayList<>();
    groupSamples = 0;
    CompletableFuture<List<Slice>> made =
        CompletableFuture.supplyAsync(
            () -> slices.stream().map(slice -> pipeline.window(windows, slice)).toList(),
            windowThread);
    // Submitted here, and not when the windows are done, so that groups are scored in their order.
    underWay.add(CompletableFuture.runAsync(() -> score(made.join()), scoreThread));
    if (underWay.size() > GROUPS_UNDER_WAY) {
      underWay.remove().join();
    }
  }

  private void score(List<Slice> slices) {
    if (batch == null) {
      batch = pipeline.activityBatch(BATCH_WINDOWS);
    }
    slices.stream().filter(slice -> !slice.isEmpty()).forEach(batch::add);
    batch.flush(scored -> pipeline.decode(decoder, scored, results));
  }

  @Override
  public void close() {
    try {
      CompletableFuture.runAsync(
              () -> Optional.ofNullable(batch).ifPresent(ScoreBatch::close), scoreThread)
          .join();
    } finally {
      windowThread.shutdown();
      scoreThread.shutdown();
    }
  }
}
