package io.kinestream.operators;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.StepState;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.models.signal.Frames;
import io.kinestream.operators.state.RefusalSerializer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Aligns each stream's packets and makes its windows. It also ends idle streams for the whole
 * chain: it keeps one timer for each stream and sends an expiry after the stream's last slice.
 */
// Flink calls open before anything else, and fails the task if a timer throws.
@SuppressWarnings({"NullAway.Init", "FutureReturnValueIgnored"})
final class WindowOperator extends AbstractStreamOperator<SliceEnvelope>
    implements OneInputStreamOperator<Packet, SliceEnvelope>,
        Triggerable<StreamId, VoidNamespace>,
        BoundedOneInput {
  private static final long serialVersionUID = 1L;

  static final OutputTag<Refusal> REFUSALS =
      new OutputTag<>("refusals", new RefusalSerializer().typeInformation());

  private final String modelLocation;
  private final long idleMillis;
  private final StreamQuota.Limits limits;

  private transient LoadedModel model;
  private transient ValueState<WindowMemory> memories;
  private transient InternalTimerService<VoidNamespace> expiries;
  private transient SilenceTimer silence;
  private transient AlignmentMetrics counts;
  private transient boolean restored;
  private transient StreamQuota quota;

  /** The wall clock at the last tick, which is close enough for idleness. */
  private transient long nowMillis;

  /** No stream counts as idle for time before this, when the job was down or blocked. */
  private transient long listeningSinceMillis;

  WindowOperator(String modelLocation, Duration idleTimeout, StreamQuota.Limits limits) {
    this.limits = limits;
    this.modelLocation = modelLocation;
    this.idleMillis = idleTimeout.toMillis();
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    restored = context.isRestored();
  }

  @Override
  public void open() throws Exception {
    super.open();
    model = LoadedModel.at(modelLocation);
    silence = new SilenceTimer();
    quota = new StreamQuota(limits);
    counts = new AlignmentMetrics(getMetricGroup(), quota::streams, silence::count);
    var descriptor = new ValueStateDescriptor<>("windows", new WindowMemory.Serializer());
    memories = getPartitionedState(descriptor);
    if (restored) {
      silence.interrupted();
      this.<StreamId>getKeyedStateBackend()
          .applyToAllKeys(
              VoidNamespace.INSTANCE,
              VoidNamespaceSerializer.INSTANCE,
              descriptor,
              (stream, state) -> {
                quota.opened(stream);
                silence.heard(stream, state.value().alignment.isWaiting());
              });
    }
    nowMillis = getProcessingTimeService().getCurrentProcessingTime();
    listeningSinceMillis = nowMillis;
    expiries = getInternalTimerService("expiry", VoidNamespaceSerializer.INSTANCE, this);
    getProcessingTimeService().registerTimer(nowMillis + SilenceTimer.TICK_MILLIS, this::tick);
  }

  @Override
  public void processElement(StreamRecord<Packet> element) throws IOException {
    Packet packet = element.getValue();
    counts.packet(packet);
    WindowMemory memory = memory();
    if (memory == null) {
      Refusal refusal = quota.check(packet);
      if (refusal != null) {
        refuse(refusal);
        return;
      }
      memory =
          new WindowMemory(
              model.schemaFingerprint(),
              new AlignmentState(),
              model.fingerprint(),
              new StepState(),
              nowMillis);
      quota.opened(packet.stream());
      expiries.registerProcessingTimeTimer(VoidNamespace.INSTANCE, nowMillis + idleMillis);
    }

    long sentMillis = element.hasTimestamp() ? element.getTimestamp() : SliceEnvelope.UNTIMED;
    model
        .pipeline()
        .aligner()
        .accept(memory.alignment, packet, new Aligned(memory.windows, sentMillis));
    memory.heardMillis = nowMillis;
    memories.update(memory);
    silence.heard(packet.stream(), memory.alignment.isWaiting());
  }

  @Override
  public void onProcessingTime(InternalTimer<StreamId, VoidNamespace> timer) throws IOException {
    WindowMemory memory = memories.value();
    if (memory == null) {
      return;
    }
    long now = getProcessingTimeService().getCurrentProcessingTime();
    noticeStall(now);
    long due = Math.max(memory.heardMillis, listeningSinceMillis) + idleMillis;
    if (due > now) {
      expiries.registerProcessingTimeTimer(VoidNamespace.INSTANCE, due);
      return;
    }
    release(timer.getKey());
    memories.clear();
    quota.closed(timer.getKey());
    counts.expired();
    output.collect(new StreamRecord<>(SliceEnvelope.expiry(timer.getKey())));
  }

  @Override
  public void onEventTime(InternalTimer<StreamId, VoidNamespace> timer) {
    throw new IllegalStateException("Streams have their own clocks, and no event-time timers.");
  }

  @Override
  public void endInput() throws IOException {
    for (StreamId stream : silence.all()) {
      release(stream);
    }
  }

  private void tick(long dueMillis) throws IOException {
    long now = getProcessingTimeService().getCurrentProcessingTime();
    noticeStall(now);
    nowMillis = now;
    for (StreamId stream : silence.tick(now - dueMillis)) {
      release(stream);
    }
    getProcessingTimeService().registerTimer(now + SilenceTimer.TICK_MILLIS, this::tick);
  }

  private void noticeStall(long now) {
    if (now - nowMillis > Math.max(idleMillis / 2, SilenceTimer.STALL_MILLIS)) {
      listeningSinceMillis = now;
    }
  }

  private void release(StreamId stream) throws IOException {
    silence.forget(stream);
    setCurrentKey(stream);
    WindowMemory memory = memory();
    if (memory != null) {
      model
          .pipeline()
          .aligner()
          .release(memory.alignment, stream, new Aligned(memory.windows, SliceEnvelope.UNTIMED));
      memories.update(memory);
    }
  }

  private @Nullable WindowMemory memory() throws IOException {
    WindowMemory memory = memories.value();
    if (memory != null && memory.model != model.fingerprint()) {
      counts.modelChanged();
      for (Packet held : memory.changeTo(model)) {
        model
            .pipeline()
            .aligner()
            .accept(memory.alignment, held, new Aligned(memory.windows, SliceEnvelope.UNTIMED));
      }
    }
    return memory;
  }

  private void refuse(Refusal refusal) {
    counts.refused(refusal.reason());
    output.collect(REFUSALS, new StreamRecord<>(refusal));
  }

  /** Takes what one call of the aligner gives. */
  private final class Aligned implements Aligner.Output {
    private final StepState windows;
    private final long sentMillis;

    Aligned(StepState windows, long sentMillis) {
      this.windows = windows;
      this.sentMillis = sentMillis;
    }

    @Override
    public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
      Slice slice = model.pipeline().window(windows, new Slice(stream, timeline, fresh, samples));
      if (!slice.isEmpty()) {
        output.collect(new StreamRecord<>(new SliceEnvelope(slice, List.of(), sentMillis, false)));
      }
    }

    @Override
    public void refused(Refusal refusal) {
      refuse(refusal);
    }

    @Override
    public void count(Aligner.Event event) {
      counts.event(event);
    }
  }
}
