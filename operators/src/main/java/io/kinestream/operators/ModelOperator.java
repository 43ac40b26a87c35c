package io.kinestream.operators;

import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.ScoreBatch;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.Step;
import io.kinestream.models.signal.Frames;
import io.kinestream.operators.deploy.LoadedModel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Scores the windows of many streams in one call for each model. It has no state: it flushes when
 * full, when its {@link FlushPolicy} says so, before a checkpoint barrier and at the end of input.
 * Slices keep their order.
 */
// Flink calls open before anything else, and fails the task if a timer throws.
@SuppressWarnings({"NullAway.Init", "FutureReturnValueIgnored"})
final class ModelOperator extends AbstractStreamOperator<SliceEnvelope>
    implements OneInputStreamOperator<SliceEnvelope, SliceEnvelope>, BoundedOneInput {
  private static final long serialVersionUID = 1L;
  private static final int HISTOGRAM_BATCHES = 512;
  private static final long SLICES_A_WINDOW = 8;
  private static final int MODELS_THAT_KEEP_BUFFERS = 8;

  private final String modelLocation;
  private final Step step;
  private final boolean keepsOrder;
  private final int maxWindows;
  private final long delayMillis;

  /** One model's batch, and its slices between scoring and leaving. */
  private record Scoring(ScoreBatch batch, ArrayDeque<Slice> scored) {}

  private transient LoadedModel own;
  private transient IdentityHashMap<LoadedModel, Scoring> byModel;
  private transient List<Scoring> filling;
  private transient ArrayDeque<SliceEnvelope> held;
  private transient Histogram batchSizes;
  private transient FlushPolicy policy;
  private transient boolean timerSet;

  ModelOperator(String modelLocation, Step step, int maxWindows, Duration delay) {
    this.modelLocation = modelLocation;
    this.step = step;
    keepsOrder = step.precedesState();
    this.maxWindows = maxWindows;
    this.delayMillis = delay.toMillis();
  }

  @Override
  public void open() throws Exception {
    super.open();
    own = LoadedModel.at(modelLocation);
    byModel = new IdentityHashMap<>();
    filling = new ArrayList<>();
    held = new ArrayDeque<>();
    policy =
        new FlushPolicy(
            getContainingTask().getEnvironment(),
            delayMillis,
            getProcessingTimeService().getCurrentProcessingTime());
    if (own.pipeline().has(step)) {
      scoringOf(own);
    }
    batchSizes =
        getMetricGroup()
            .addGroup(Recognition.METRIC_GROUP)
            .histogram("batchWindows", new DescriptiveStatisticsHistogram(HISTOGRAM_BATCHES));
  }

  @Override
  public void processElement(StreamRecord<SliceEnvelope> element) {
    SliceEnvelope envelope = element.getValue();
    // If no later operator keeps state, an envelope with nothing to score need not wait.
    if (!keepsOrder && !envelope.modelOr(own).pipeline().concerns(step, envelope.slice())) {
      output.collect(element);
      return;
    }
    if (!envelope.results().isEmpty()) {
      Slice none = Slice.of(envelope.stream(), envelope.slice().timeline(), false, Frames.NONE);
      output.collect(new StreamRecord<>(envelope.with(none, envelope.results())));
    }
    Scoring scoring = scoringOf(envelope.modelOr(own));
    if (scoring.batch.isEmpty()) {
      filling.add(scoring);
    }
    held.add(envelope);
    scoring.batch.add(envelope.slice());
    if (scoring.batch.isFull() || held.size() >= SLICES_A_WINDOW * maxWindows) {
      flush();
    } else if (!timerSet) {
      flushWhenDue();
    }
  }

  private Scoring scoringOf(LoadedModel model) {
    Scoring scoring = byModel.get(model);
    if (scoring == null) {
      closeRetired();
      Pipeline pipeline = model.pipeline();
      ScoreBatch batch =
          pipeline.batch(step, Math.min(maxWindows, pipeline.scorer(step).largestBatch()));
      scoring = new Scoring(batch, new ArrayDeque<>());
      byModel.put(model, scoring);
    }
    return scoring;
  }

  private void closeRetired() {
    for (var entries = byModel.entrySet().iterator(); entries.hasNext(); ) {
      Map.Entry<LoadedModel, Scoring> entry = entries.next();
      if (entry.getKey().retired().get() && entry.getValue().batch.isEmpty()) {
        entry.getValue().batch.close();
        entries.remove();
      }
    }
  }

  private void flushWhenDue() {
    var clock = getProcessingTimeService();
    long now = clock.getCurrentProcessingTime();
    if (policy.isDue(now)) {
      flush();
    } else {
      timerSet = true;
      clock.registerTimer(
          policy.nextLookMillis(now),
          time -> {
            timerSet = false;
            if (!held.isEmpty()) {
              flushWhenDue();
            }
          });
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    flush();
    closeRetired();
    if (byModel.size() > MODELS_THAT_KEEP_BUFFERS) {
      byModel.values().forEach(scoring -> scoring.batch.trim());
    }
  }

  @Override
  public void endInput() {
    flush();
  }

  @Override
  public void close() throws Exception {
    if (byModel != null) {
      byModel.values().forEach(scoring -> scoring.batch.close());
    }
    super.close();
  }

  private void flush() {
    if (held.isEmpty()) {
      return;
    }
    for (Scoring scoring : filling) {
      if (scoring.batch.windows() > 0) {
        batchSizes.update(scoring.batch.windows());
      }
      scoring.batch.flush(scoring.scored::add);
    }
    filling.clear();
    while (!held.isEmpty()) {
      SliceEnvelope envelope = held.remove();
      Slice scored = scoringOf(envelope.modelOr(own)).scored.remove();
      output.collect(new StreamRecord<>(envelope.with(scored, List.of())));
    }
    policy.flushed(getProcessingTimeService().getCurrentProcessingTime());
  }
}
