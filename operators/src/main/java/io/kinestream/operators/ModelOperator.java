package io.kinestream.operators;

import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.ScoreBatch;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.signal.Frames;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.runtime.io.network.partition.consumer.InputGate;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;
import org.apache.flink.runtime.metrics.TimerGauge;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Scores the windows of many streams in one call for each model. It has no state: it flushes when
 * full, a short delay after its last flush, before a checkpoint barrier and at the end of input. So
 * a window that comes alone does not wait. While the task is busy or behind, the delay is longer:
 * fewer and larger calls and Kafka requests cost less. Slices keep their order.
 */
// Flink calls open before anything else, and fails the task if a timer throws.
@SuppressWarnings({"NullAway.Init", "FutureReturnValueIgnored"})
final class ModelOperator extends AbstractStreamOperator<SliceEnvelope>
    implements OneInputStreamOperator<SliceEnvelope, SliceEnvelope>, BoundedOneInput {
  private static final long serialVersionUID = 1L;
  private static final int HISTOGRAM_BATCHES = 512;
  private static final long SLICES_A_WINDOW = 8;
  private static final int MODELS_THAT_KEEP_BUFFERS = 8;
  private static final int DELAYS_IN_A_BACKLOG = 3;
  private static final int DELAYS_WHEN_BUSY = 2;

  /** Which of a model's scorers an operator runs. */
  enum Target {
    ACTIVITIES,
    INTENTS
  }

  private final String modelLocation;
  private final Target target;
  private final int maxWindows;
  private final long delayMillis;

  /** One model's batch, and its slices between scoring and leaving. */
  private record Scoring(ScoreBatch batch, ArrayDeque<Slice> scored) {}

  private transient LoadedModel own;
  private transient IdentityHashMap<LoadedModel, Scoring> byModel;
  private transient List<Scoring> filling;
  private transient ArrayDeque<SliceEnvelope> held;
  private transient Histogram batchSizes;
  private transient BusyShare busy;
  private transient boolean timerSet;
  private transient long flushedMillis;

  ModelOperator(String modelLocation, Target target, int maxWindows, Duration delay) {
    this.modelLocation = modelLocation;
    this.target = target;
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
    TimerGauge idle =
        getContainingTask()
            .getEnvironment()
            .getMetricGroup()
            .getIOMetricGroup()
            .getIdleTimeMsPerSecond();
    busy =
        new BusyShare(
            idle::getAccumulatedCount, getProcessingTimeService().getCurrentProcessingTime());
    if (target == Target.ACTIVITIES || own.pipeline().hasIntents()) {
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
    // No later operator keeps state, so an envelope with no gait event need not wait for the batch.
    if (target == Target.INTENTS && envelope.slice().events().isEmpty()) {
      output.collect(element);
      return;
    }
    if (!envelope.results().isEmpty()) {
      Slice none = new Slice(envelope.stream(), envelope.slice().timeline(), false, Frames.NONE);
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
          target == Target.ACTIVITIES
              ? pipeline.activityBatch(
                  Math.min(maxWindows, pipeline.stages().scorer().largestBatch()))
              : pipeline.intentBatch(
                  Math.min(maxWindows, pipeline.stages().intentScorer().largestBatch()));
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
    long waited = now - flushedMillis;
    int delays = hasBacklog() ? DELAYS_IN_A_BACKLOG : busy.isHigh(now) ? DELAYS_WHEN_BUSY : 1;
    boolean due = waited >= delayMillis * delays;
    if (due || waited < 0) {
      flush();
    } else {
      timerSet = true;
      clock.registerTimer(
          (waited < delayMillis ? flushedMillis : now) + delayMillis,
          time -> {
            timerSet = false;
            if (!held.isEmpty()) {
              flushWhenDue();
            }
          });
    }
  }

  private boolean hasBacklog() {
    for (InputGate gate : getContainingTask().getEnvironment().getAllInputGates()) {
      if (gate.isAvailable()) {
        return true;
      }
    }
    return false;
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
    flushedMillis = getProcessingTimeService().getCurrentProcessingTime();
  }
}
