package io.kinestream.evaluation.timing;

import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.Step;
import io.kinestream.models.runtime.StepChain;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Runs a model's own steps over packets of one hop, again and again, and times them. */
public final class WindowTimer {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final int MAX_SLICES = 20_000;

  private final Pipeline pipeline;
  private final List<Slice> slices = new ArrayList<>();
  private final long nanos;
  private long answers;

  /** The mean cost of some windows. */
  public record Cost(long windows, double cpuMicros, double wallMicros) {}

  public WindowTimer(Pipeline pipeline, List<Segment> segments, double seconds) {
    this.pipeline = pipeline;
    nanos = (long) (seconds * 1e9);
    int hop = pipeline.schema().samplesIn(pipeline.stages().frontEnd().hopSeconds());
    for (Segment segment : segments) {
      Frames all = segment.frames();
      for (int from = 0; from + hop <= all.count() && slices.size() < MAX_SLICES; from += hop) {
        int to = from + hop;
        Frames some =
            new Frames(
                all.width(),
                hop,
                Arrays.copyOfRange(all.timesMicros(), from, to),
                Arrays.copyOfRange(all.quality(), from, to),
                Arrays.copyOfRange(all.values(), from * all.width(), to * all.width()));
        slices.add(Slice.of(segment.stream(), 0, from == 0, some));
      }
    }
  }

  /** Checking the samples, features, scores and the decoder's answer. */
  public Cost activities(int batchSize) {
    return measure("no whole window", Step.TO_ACTIVITIES, batchSize, Result.Kind.ACTIVITY);
  }

  /** Following the gait since the last event, then features, scores and the answer. */
  public Cost intents() {
    return measure("no gait event", Step.TO_INTENTS, 1, Result.Kind.INTENT);
  }

  private Cost measure(String lack, List<Step> steps, int batchSize, Result.Kind counted) {
    try (StepChain chain =
        new StepChain(
            pipeline,
            steps,
            batchSize,
            result -> answers += result.kind() == counted ? 1 : 0,
            slice -> {})) {
      return measure(lack, chain);
    }
  }

  private Cost measure(String lack, Consumer<Slice> step) {
    int next = 0;
    Cost cost = new Cost(0, 0, 0);
    // The first round warms up.
    for (int round = 0; round < 2; round++) {
      answers = 0;
      long wall = System.nanoTime();
      long start = THREADS.getCurrentThreadCpuTime();
      long cpu = 0;
      while (cpu < nanos || answers == 0) {
        long before = answers;
        for (int fed = 0; answers == before; fed++) {
          if (fed > 2 * MAX_SLICES || slices.isEmpty()) {
            throw new InputException("The first recordings have " + lack + " to time.");
          }
          step.accept(slices.get(next));
          next = (next + 1) % slices.size();
        }
        cpu = THREADS.getCurrentThreadCpuTime() - start;
      }
      cost = new Cost(answers, cpu / 1e3 / answers, (System.nanoTime() - wall) / 1e3 / answers);
    }
    return cost;
  }
}
