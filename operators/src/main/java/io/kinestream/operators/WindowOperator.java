package io.kinestream.operators;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.StepState;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.signal.Frames;
import io.kinestream.operators.state.MutableState;
import io.kinestream.operators.state.RefusalSerializer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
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
 * chain: it keeps one timer for each stream and sends an expiry after the stream's last slice. A
 * subclass gives it its inputs and says which model serves a stream.
 */
// Flink calls open before anything else, and fails the task if a timer throws.
@SuppressWarnings({"NullAway.Init", "FutureReturnValueIgnored"})
abstract class WindowOperator extends AbstractStreamOperator<SliceEnvelope>
    implements Triggerable<StreamId, VoidNamespace> {
  private static final long serialVersionUID = 1L;

  static final OutputTag<Refusal> REFUSALS =
      new OutputTag<>("refusals", new RefusalSerializer().typeInformation());

  private final String modelLocation;
  private final long idleMillis;
  private final StreamQuota.Limits limits;

  /** The job's own model. */
  transient LoadedModel own;

  private transient MutableState<WindowMemory> memories;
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
    own = LoadedModel.at(modelLocation);
    silence = new SilenceTimer();
    quota = new StreamQuota(limits);
    counts = new AlignmentMetrics(getMetricGroup(), quota::streams, silence::count);
    var descriptor = new ValueStateDescriptor<>("windows", new WindowMemory.Serializer());
    memories = new MutableState<>(getPartitionedState(descriptor), getKeyedStateBackend());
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

  /** The model that serves a stream, or null while that is being loaded. */
  abstract @Nullable LoadedModel modelOf(StreamId stream);

  /** Takes a packet, and returns false if the caller must keep it until its model is loaded. */
  final boolean receive(StreamRecord<Packet> element) throws IOException {
    Packet packet = element.getValue();
    counts.packet(packet);
    WindowMemory memory = memories.get();
    if (memory == null) {
      Refusal refusal = quota.check(packet);
      if (refusal != null) {
        refuse(refusal);
        return true;
      }
      memory = memories.put(WindowMemory.opened(nowMillis));
      quota.opened(packet.stream());
      expiries.registerProcessingTimeTimer(VoidNamespace.INSTANCE, nowMillis + idleMillis);
    }
    memory.heardMillis = nowMillis;
    LoadedModel model = modelOf(packet.stream());
    if (model != null) {
      align(
          memory,
          model,
          packet,
          element.hasTimestamp() ? element.getTimestamp() : SliceEnvelope.UNTIMED);
    }
    memories.changed(memory);
    return model != null;
  }

  /** Takes the packets of the current key that were kept until its model was loaded. */
  final void receiveKept(Iterable<Packet> packets, LoadedModel model) throws IOException {
    WindowMemory memory = requireNonNull(memories.get());
    for (Packet packet : packets) {
      align(memory, model, packet, SliceEnvelope.UNTIMED);
    }
    memories.changed(memory);
  }

  private void align(WindowMemory memory, LoadedModel model, Packet packet, long sentMillis) {
    adopt(memory, model, packet.stream());
    model
        .pipeline()
        .aligner()
        .accept(
            memory.alignment, named(packet, model), new Aligned(model, memory.windows, sentMillis));
    silence.heard(packet.stream(), memory.alignment.isWaiting());
  }

  /**
   * A packet that names no channels has those of the job's own model, whichever model serves it.
   */
  private Packet named(Packet packet, LoadedModel model) {
    if (!packet.channels().isEmpty()) {
      return packet;
    }
    List<String> channels = own.pipeline().schema().channels();
    return packet.width() != channels.size()
            || channels.equals(model.pipeline().schema().channels())
        ? packet
        : new Packet(
            packet.stream(),
            packet.timeMicros(),
            packet.rateHz(),
            channels,
            packet.width(),
            packet.values(),
            packet.origin(),
            packet.units(),
            packet.order());
  }

  @Override
  public void onProcessingTime(InternalTimer<StreamId, VoidNamespace> timer) throws IOException {
    WindowMemory memory = memories.get();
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
    if (!release(timer.getKey())) {
      expiries.registerProcessingTimeTimer(VoidNamespace.INSTANCE, now + SilenceTimer.TICK_MILLIS);
      return;
    }
    memories.clear();
    quota.closed(timer.getKey());
    counts.expired();
    output.collect(new StreamRecord<>(SliceEnvelope.expiry(timer.getKey())));
  }

  @Override
  public void onEventTime(InternalTimer<StreamId, VoidNamespace> timer) {
    throw new IllegalStateException("Streams have their own clocks, and no event-time timers.");
  }

  /**
   * Gives up on every missing packet. Returns false if some stream's model has to be loaded first.
   */
  final boolean releaseAll() throws IOException {
    for (StreamId stream : silence.all()) {
      release(stream);
    }
    return silence.count() == 0;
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

  /** Returns false, and leaves the stream waiting, while its model is being loaded. */
  private boolean release(StreamId stream) throws IOException {
    LoadedModel model = modelOf(stream);
    if (model == null) {
      return false;
    }
    silence.forget(stream);
    setCurrentKey(stream);
    WindowMemory memory = memories.get();
    if (memory != null) {
      adopt(memory, model, stream);
      model
          .pipeline()
          .aligner()
          .release(
              memory.alignment, stream, new Aligned(model, memory.windows, SliceEnvelope.UNTIMED));
      memories.changed(memory);
    }
    return true;
  }

  private void adopt(WindowMemory memory, LoadedModel model, StreamId stream) {
    if (memory.model == model.fingerprint()) {
      return;
    }
    if (memory.model != WindowMemory.NO_MODEL) {
      counts.modelChanged();
      // Otherwise a step that the new model never reaches would keep its state for a rollback.
      output.collect(new StreamRecord<>(SliceEnvelope.expiry(stream)));
    }
    for (Packet held : memory.changeTo(model)) {
      model
          .pipeline()
          .aligner()
          .accept(
              memory.alignment,
              named(held, model),
              new Aligned(model, memory.windows, SliceEnvelope.UNTIMED));
    }
  }

  private void refuse(Refusal refusal) {
    counts.refused(refusal.reason());
    output.collect(REFUSALS, new StreamRecord<>(refusal));
  }

  /** The operator of a job whose own model serves every stream. */
  static final class Fixed extends WindowOperator
      implements OneInputStreamOperator<Packet, SliceEnvelope>, BoundedOneInput {
    private static final long serialVersionUID = 1L;

    Fixed(String modelLocation, Duration idleTimeout, StreamQuota.Limits limits) {
      super(modelLocation, idleTimeout, limits);
    }

    @Override
    LoadedModel modelOf(StreamId stream) {
      return own;
    }

    @Override
    public void processElement(StreamRecord<Packet> element) throws IOException {
      receive(element);
    }

    @Override
    public void endInput() throws IOException {
      releaseAll();
    }
  }

  /** Takes what one call of the aligner gives. */
  private final class Aligned implements Aligner.Output {
    private final LoadedModel model;
    private final StepState windows;
    private final long sentMillis;

    Aligned(LoadedModel model, StepState windows, long sentMillis) {
      this.model = model;
      this.windows = windows;
      this.sentMillis = sentMillis;
    }

    @Override
    public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
      Slice slice = model.pipeline().window(windows, new Slice(stream, timeline, fresh, samples));
      if (!slice.isEmpty()) {
        LoadedModel deployed = model.equals(own) ? null : model;
        output.collect(
            new StreamRecord<>(new SliceEnvelope(slice, List.of(), sentMillis, false, deployed)));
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
