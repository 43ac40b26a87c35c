package io.kinestream.operators;

import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.deployment.Deployment;
import io.kinestream.models.runtime.Step;
import io.kinestream.models.subjects.SubjectSource;
import io.kinestream.operators.deploy.LoadedModel;
import io.kinestream.operators.deploy.ModelChoice;
import io.kinestream.operators.state.PacketSerializer;
import io.kinestream.operators.state.ResultSerializer;
import io.kinestream.operators.state.StreamIdSerializer;
import io.kinestream.operators.streams.StreamLifetime;
import io.kinestream.operators.streams.StreamQuota;
import java.time.Duration;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.transformations.TwoInputTransformation;

/**
 * Adds recognition to a Flink job in streaming mode. It is immutable.
 *
 * <pre>{@code
 * DataStream<Packet> packets = lines.map(MyFormat::parse, Recognition.packetType());
 * Recognition.Streams out = Recognition.of("s3://models/walk.model").apply(packets);
 * out.results().sinkTo(mySink);
 * }</pre>
 *
 * <p>The operators cost one shuffle and then form one chain, at the job's parallelism. They use no
 * watermarks, and their records carry no Flink timestamps. They are the same for every model, so a
 * savepoint can be restored with another model.
 */
public final class Recognition {
  /** The number of key groups, which bounds the parallelism and is fixed in every savepoint. */
  public static final int MAX_PARALLELISM = 720;

  /** The metric group, below each operator's, that holds our metrics. */
  public static final String METRIC_GROUP = "kinestream";

  /** How long an idle stream's long memory is kept, unless set otherwise. */
  public static final Duration DEFAULT_MEMORY = Duration.ofDays(35);

  /** How long a stream may be silent before it is idle, unless set otherwise. */
  public static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(10);

  /**
   * What recognition gives: activities, transitions and intents, and the packets it could not use.
   */
  public record Streams(DataStream<Result> results, DataStream<Refusal> refusals) {}

  private final String location;
  private final LoadedModel model;
  private final String name;
  private final StreamLifetime lifetime;
  private final int batchWindows;
  private final Duration batchDelay;
  private final StreamQuota.Limits limits;
  private final boolean probabilities;

  private Recognition(
      String location,
      LoadedModel model,
      String name,
      StreamLifetime lifetime,
      int batchWindows,
      Duration batchDelay,
      StreamQuota.Limits limits,
      boolean probabilities) {
    if (batchWindows < 1 || batchDelay.isNegative()) {
      throw new InputException("A batch holds at least one window, and its delay is not negative.");
    }
    this.location = location;
    this.model = model;
    this.name = name;
    this.lifetime = lifetime;
    this.batchWindows = batchWindows;
    this.batchDelay = batchDelay;
    this.limits = limits;
    this.probabilities = probabilities;
  }

  /**
   * Reads and checks a model.
   *
   * @param location a path or a URI of any of Flink's file systems, which the client and every
   *     TaskManager can read; or {@code everyday} or {@code thigh}, which are ready-made, unless a
   *     file has that name
   * @throws InputException if the model is missing or damaged
   */
  public static Recognition of(String location) {
    String found = LoadedModel.locate(location);
    return new Recognition(
        found,
        LoadedModel.at(found),
        "kinestream",
        new StreamLifetime(DEFAULT_IDLE_TIMEOUT, DEFAULT_MEMORY),
        1024,
        Duration.ofMillis(8),
        StreamQuota.Limits.NONE,
        false);
  }

  /** The type to declare for a stream of packets, so that Flink does not fall back to Kryo. */
  public static TypeInformation<Packet> packetType() {
    return new PacketSerializer().typeInformation();
  }

  /** The type to declare for a stream of results. */
  public static TypeInformation<Result> resultType() {
    return new ResultSerializer().typeInformation();
  }

  /** Sets the start of the operators' uids. A job that recognises twice needs two names. */
  public Recognition withName(String uidPrefix) {
    return new Recognition(
        location, model, uidPrefix, lifetime, batchWindows, batchDelay, limits, probabilities);
  }

  /**
   * Sets how long a stream may be silent before it is idle, and no longer counts against the
   * limits.
   */
  public Recognition withIdleTimeout(Duration timeout) {
    return with(new StreamLifetime(timeout, lifetime.memory()));
  }

  /** Sets how long an idle stream remembers what it has covered, and what it has learnt. */
  public Recognition withMemory(Duration memory) {
    return with(new StreamLifetime(lifetime.idle(), memory));
  }

  private Recognition with(StreamLifetime other) {
    return new Recognition(
        location, model, name, other, batchWindows, batchDelay, limits, probabilities);
  }

  /**
   * Sets the most windows scored in one call, and the longest that a window waits for others. Under
   * load it may wait up to three times as long. Only dense networks take more than 256 windows.
   */
  public Recognition withBatches(int maxWindows, Duration maxDelay) {
    return new Recognition(
        location, model, name, lifetime, maxWindows, maxDelay, limits, probabilities);
  }

  /**
   * Sets the most streams that each subtask holds, of one subject and in all. A packet that would
   * open one more is refused. There is no limit unless this is called.
   */
  public Recognition withStreamLimits(int sessionsOfASubject, int streams) {
    return new Recognition(
        location,
        model,
        name,
        lifetime,
        batchWindows,
        batchDelay,
        new StreamQuota.Limits(sessionsOfASubject, streams),
        probabilities);
  }

  /** Sets whether activities carry every label's probability. A savepoint restores either way. */
  public Recognition withProbabilities(boolean wanted) {
    return new Recognition(
        location, model, name, lifetime, batchWindows, batchDelay, limits, wanted);
  }

  /** How long an idle stream's long memory is kept. */
  public Duration memory() {
    return lifetime.memory();
  }

  /** The name that results carry in {@code model}. */
  public String modelId() {
    return model.pipeline().id();
  }

  /** The model's channels, in the order of a packet that names none. */
  public List<String> channels() {
    return model.pipeline().schema().channels();
  }

  /** Adds the operators. */
  public Streams apply(DataStream<Packet> packets) {
    return after(
        add(
            packets.keyBy(Packet::stream, keyType()),
            Step.FIRST,
            new FixedWindowOperator(location, lifetime, limits)));
  }

  /** The same operators with the same uids, so that either form restores the other's streams. */
  Streams apply(
      DataStream<Packet> packets,
      DataStream<Deployment> deployments,
      ModelChoice.Setup setup,
      SubjectSource subjects) {
    KeyedStream<Packet, StreamId> keyed = packets.keyBy(Packet::stream, keyType());
    SingleOutputStreamOperator<SliceEnvelope> windows =
        keyed
            .connect(deployments.broadcast())
            .transform(
                Step.FIRST.operator(),
                new SliceEnvelopeSerializer().typeInformation(),
                new DeployingWindowOperator(location, lifetime, limits, setup, subjects));
    // Flink keys an operator by itself only if both of its inputs are keyed.
    @SuppressWarnings("unchecked")
    var transformation =
        (TwoInputTransformation<Packet, Deployment, SliceEnvelope>) windows.getTransformation();
    transformation.setStateKeySelectors(keyed.getKeySelector(), null);
    transformation.setStateKeyType(keyType());
    return after(identify(windows));
  }

  private Streams after(SingleOutputStreamOperator<SliceEnvelope> windows) {
    DataStream<SliceEnvelope> chain = windows;
    for (Step step : Step.ALL.subList(1, Step.LAST.place())) {
      chain =
          step.kind() == Step.Kind.SCORING
              ? add(chain, step, new ModelOperator(location, step, batchWindows, batchDelay))
              : add(keyed(chain), step, new StepOperator(location, step, probabilities));
    }
    DataStream<Result> results =
        identify(chain.transform(Step.LAST.operator(), resultType(), new ResultOperator(location)));
    return new Streams(results, windows.getSideOutput(WindowOperator.REFUSALS));
  }

  private <T> SingleOutputStreamOperator<SliceEnvelope> add(
      DataStream<T> input, Step step, OneInputStreamOperator<T, SliceEnvelope> operator) {
    return identify(
        input.transform(
            step.operator(), new SliceEnvelopeSerializer().typeInformation(), operator));
  }

  private <T> SingleOutputStreamOperator<T> identify(SingleOutputStreamOperator<T> operator) {
    return operator.uid(name + "-" + operator.getName()).setMaxParallelism(MAX_PARALLELISM);
  }

  /** The envelopes are already where their keys belong, so this costs no shuffle. */
  private static DataStream<SliceEnvelope> keyed(DataStream<SliceEnvelope> envelopes) {
    return DataStreamUtils.reinterpretAsKeyedStream(envelopes, SliceEnvelope::stream, keyType());
  }

  private static TypeInformation<StreamId> keyType() {
    return new StreamIdSerializer().typeInformation();
  }
}
