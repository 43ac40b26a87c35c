package io.kinestream.study;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.AlignedSlices;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.Step;
import io.kinestream.models.runtime.StepChain;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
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
  /** The second thread has the steps before this one. */
  private static final int FIRST_ON_THIRD = Step.ACTIVITY_MODEL.place();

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
  private final StepChain windows;
  private final Aligner.Output aligned;

  /** What the second thread has made of its group so far. */
  private final List<Slice> windowed = new ArrayList<>();

  /** Opened by the scoring thread, which alone may use the network. */
  private @Nullable StepChain rest;

  private List<Slice> group = new ArrayList<>();
  private int groupSamples;

  /** Results come on other threads, and refusals on the caller's. */
  ThreadedRecognition(Pipeline pipeline, Consumer<Result> results, Consumer<Refusal> refusals) {
    this.pipeline = pipeline;
    this.results = results;
    windows = chain(Step.TO_ACTIVITIES.subList(0, FIRST_ON_THIRD), windowed::add);
    aligned = new AlignedSlices(this::gather, refusals);
  }

  private StepChain chain(List<Step> steps, Consumer<Slice> end) {
    return new StepChain(pipeline, steps, StepChain.BATCH_WINDOWS, results, end);
  }

  private void gather(Slice slice) {
    group.add(slice);
    groupSamples += slice.samples().count();
    if (groupSamples >= GROUP_SAMPLES) {
      handOver();
    }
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
        CompletableFuture.supplyAsync(() -> window(slices), windowThread);
    // Submitted here, and not when the windows are done, so that groups are scored in their order.
    underWay.add(CompletableFuture.runAsync(() -> score(made.join()), scoreThread));
    if (underWay.size() > GROUPS_UNDER_WAY) {
      underWay.remove().join();
    }
  }

  private List<Slice> window(List<Slice> slices) {
    windowed.clear();
    slices.forEach(windows);
    return List.copyOf(windowed);
  }

  private void score(List<Slice> slices) {
    if (rest == null) {
      rest =
          chain(Step.TO_ACTIVITIES.subList(FIRST_ON_THIRD, Step.TO_ACTIVITIES.size()), slice -> {});
    }
    slices.forEach(rest);
    rest.flush();
  }

  @Override
  public void close() {
    try {
      CompletableFuture.runAsync(
              () -> Optional.ofNullable(rest).ifPresent(StepChain::close), scoreThread)
          .join();
    } finally {
      windowThread.shutdown();
      scoreThread.shutdown();
    }
  }
}
