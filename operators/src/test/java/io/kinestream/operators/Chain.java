package io.kinestream.operators;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Step;
import io.kinestream.operators.state.ResultSerializer;
import io.kinestream.operators.state.StreamIdSerializer;
import io.kinestream.operators.streams.StreamLifetime;
import io.kinestream.operators.streams.StreamQuota;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.runtime.state.storage.JobManagerCheckpointStorage;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.util.IOUtils;
import org.apache.flink.util.function.ThrowingConsumer;

/** The operators in Flink's test harnesses, joined by hand, on a clock that the test moves. */
final class Chain implements AutoCloseable {
  static final Duration IDLE = Duration.ofMinutes(1);

  static final StreamQuota.Limits LIMITS = new StreamQuota.Limits(3, 6);

  enum Backend {
    HEAP,
    ROCKSDB
  }

  final List<Result> results = new ArrayList<>();

  private final KeyedOneInputStreamOperatorTestHarness<StreamId, Packet, SliceEnvelope> windows;
  private final List<OneInputStreamOperatorTestHarness<SliceEnvelope, SliceEnvelope>> middle =
      new ArrayList<>();
  private final OneInputStreamOperatorTestHarness<SliceEnvelope, Result> last;
  private final List<AbstractStreamOperatorTestHarness<?>> all = new ArrayList<>();
  private long nowMillis;

  Chain(String model, Backend backend) throws Exception {
    this(model, backend, List.of(), 0);
  }

  Chain(String model, Backend backend, List<OperatorSubtaskState> snapshot, long startMillis)
      throws Exception {
    var keys = new StreamIdSerializer().typeInformation();
    nowMillis = startMillis;
    windows =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new FixedWindowOperator(
                model, new StreamLifetime(IDLE, Recognition.DEFAULT_MEMORY), LIMITS),
            Packet::stream,
            keys);
    for (Step step : Step.ALL.subList(1, Step.LAST.place())) {
      middle.add(
          step.kind() == Step.Kind.SCORING
              ? new OneInputStreamOperatorTestHarness<>(
                  new ModelOperator(model, step, 64, Duration.ofMillis(4)))
              : new KeyedOneInputStreamOperatorTestHarness<>(
                  new StepOperator(model, step, false), SliceEnvelope::stream, keys));
    }
    last = new OneInputStreamOperatorTestHarness<>(new ResultOperator(model));
    all.add(windows);
    all.addAll(middle);
    all.forEach(
        harness ->
            harness.setStateBackend(
                backend == Backend.HEAP
                    ? new HashMapStateBackend()
                    : new EmbeddedRocksDBStateBackend()));
    windows.setCheckpointStorage(new JobManagerCheckpointStorage(64 << 20));
    windows.setup(new SliceEnvelopeSerializer());
    middle.forEach(harness -> harness.setup(new SliceEnvelopeSerializer()));
    last.setup(new ResultSerializer());
    all.add(last);
    for (int i = 0; i < all.size(); i++) {
      all.get(i).setProcessingTime(nowMillis);
      if (!snapshot.isEmpty()) {
        all.get(i).initializeState(snapshot.get(i));
      }
      all.get(i).open();
    }
  }

  void send(List<Packet> packets) throws Exception {
    for (Packet packet : packets) {
      windows.processElement(new StreamRecord<>(packet));
    }
    pass(harness -> {});
  }

  /** Lets time pass in small steps, as it does for a task that is not blocked. */
  void idle(long millis) throws Exception {
    for (long left = millis; left > 0; left -= 50) {
      block(Math.min(left, 50));
    }
  }

  /** Lets time pass all at once. */
  void block(long millis) throws Exception {
    nowMillis += millis;
    windows.setProcessingTime(nowMillis);
    pass(harness -> harness.setProcessingTime(nowMillis));
  }

  List<OperatorSubtaskState> checkpoint() throws Exception {
    pass(harness -> harness.prepareSnapshotPreBarrier(1));
    List<OperatorSubtaskState> snapshot = new ArrayList<>();
    for (AbstractStreamOperatorTestHarness<?> harness : all) {
      snapshot.add(harness.snapshot(1, nowMillis));
    }
    return snapshot;
  }

  void endInput() throws Exception {
    windows.endInput();
    pass(
        harness -> {
          if (harness.getOperator() instanceof BoundedOneInput bounded) {
            bounded.endInput();
          }
        });
  }

  /** The refusals since the last call. */
  List<Refusal> takeRefusals() {
    var records = windows.getSideOutput(WindowOperator.REFUSALS);
    List<Refusal> refusals = new ArrayList<>();
    while (records != null && !records.isEmpty()) {
      refusals.add(records.remove().getValue());
    }
    return refusals;
  }

  /** The streams that the window and decoder operators remember, and the timers. */
  List<Long> remembered() {
    return List.of(
        keys(windows, "windows"),
        keys(middle.get(1), "step"),
        (long) windows.numProcessingTimeTimers());
  }

  @Override
  public void close() throws Exception {
    IOUtils.closeAll(all);
  }

  private static long keys(AbstractStreamOperatorTestHarness<?> harness, String state) {
    try (Stream<Object> keys =
        harness.getOperator().getKeyedStateBackend().getKeys(state, VoidNamespace.INSTANCE)) {
      return keys.count();
    }
  }

  private void pass(
      ThrowingConsumer<OneInputStreamOperatorTestHarness<SliceEnvelope, SliceEnvelope>, Exception>
          then)
      throws Exception {
    List<SliceEnvelope> envelopes = take(windows);
    for (var harness : middle) {
      for (SliceEnvelope envelope : envelopes) {
        harness.processElement(new StreamRecord<>(envelope));
      }
      then.accept(harness);
      envelopes = take(harness);
    }
    for (SliceEnvelope envelope : envelopes) {
      last.processElement(new StreamRecord<>(envelope));
    }
    results.addAll(take(last));
  }

  private static <T> List<T> take(AbstractStreamOperatorTestHarness<T> harness) {
    List<T> values = harness.extractOutputValues();
    harness.getOutput().clear();
    return values;
  }
}
