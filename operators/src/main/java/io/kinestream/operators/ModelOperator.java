package io.kinestream.operators;

import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.ScoreBatch;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.signal.Frames;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.runtime.io.network.partition.consumer.InputGate;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Scores the windows of many streams in one call. It has no state: it flushes when full, a short
 * delay after its last flush, before a checkpoint barrier and at the end of input. So a window that
 * comes alone does not wait. While the task has a backlog, the delay is longer: fewer and larger
 * calls and Kafka requests clear it sooner. Slices keep their order.
 */
// Flink calls open before anything else, and fails the task if a timer throws.
@SuppressWarnings({"NullAway.Init", "FutureReturnValueIgnored"})
final class ModelOperator extends AbstractStreamOperator<SliceEnvelope>
    implements OneInputStreamOperator<SliceEnvelope, SliceEnvelope>, BoundedOneInput {
  private static final long serialVersionUID = 1L;
  private static final int HISTOGRAM_BATCHES = 512;
  private static final int DELAYS_IN_A_BACKLOG = 8;

  /** Which of a model's scorers an operator runs. */
  enum Target {
    ACTIVITIES,
    INTENTS
  }

  private final String modelLocation;
  private final Target target;
  private final int maxWindows;
  private final long delayMillis;

  /** Null for intents when the model has none. */
  private transient @Nullable ScoreBatch batch;

  private transient ArrayDeque<SliceEnvelope> held;
  private transient Histogram batchSizes;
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
    Pipeline pipeline = LoadedModel.at(modelLocation).pipeline();
    if (target == Target.ACTIVITIES) {
      batch =
          pipeline.activityBatch(Math.min(maxWindows, pipeline.stages().scorer().largestBatch()));
    } else if (pipeline.hasIntents()) {
      batch =
          pipeline.intentBatch(
              Math.min(maxWindows, pipeline.stages().intentScorer().largestBatch()));
    }
    held = new ArrayDeque<>();
    batchSizes =
        getMetricGroup()
            .addGroup(Recognition.METRIC_GROUP)
            .histogram("batchWindows", new DescriptiveStatisticsHistogram(HISTOGRAM_BATCHES));
  }

  @Override
  public void processElement(StreamRecord<SliceEnvelope> element) {
    SliceEnvelope envelope = element.getValue();
    // No later operator keeps state, so an envelope with no gait event need not wait for the batch.
    if (batch == null || (target == Target.INTENTS && envelope.slice().windows().count() == 0)) {
      output.collect(element);
      return;
    }
    if (!envelope.results().isEmpty()) {
      Slice none = new Slice(envelope.stream(), envelope.slice().timeline(), false, Frames.NONE);
      output.collect(new StreamRecord<>(envelope.with(none, envelope.results())));
    }
    held.add(envelope);
    batch.add(envelope.slice());
    if (batch.isFull()) {
      flush();
    } else if (!timerSet) {
      flushWhenDue();
    }
  }

  private void flushWhenDue() {
    var clock = getProcessingTimeService();
    long now = clock.getCurrentProcessingTime();
    long waited = now - flushedMillis;
    boolean due = waited >= delayMillis * (hasBacklog() ? DELAYS_IN_A_BACKLOG : 1);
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
  }

  @Override
  public void endInput() {
    flush();
  }

  @Override
  public void close() throws Exception {
    if (batch != null) {
      batch.close();
    }
    super.close();
  }

  private void flush() {
    if (batch != null && !batch.isEmpty()) {
      if (batch.windows() > 0) {
        batchSizes.update(batch.windows());
      }
      batch.flush(
          scored -> output.collect(new StreamRecord<>(held.remove().with(scored, List.of()))));
      flushedMillis = getProcessingTimeService().getCurrentProcessingTime();
    }
  }
}
