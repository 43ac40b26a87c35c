package io.kinestream.rigs.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.KafkaSinks;
import io.kinestream.kafka.KafkaSources;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.StepState;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Scorer;
import io.kinestream.operators.Recognition;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/**
 * The job that a competent Flink user would write first: a JSON record for each sample, sliding
 * event-time windows, and a DL4J call for each window. Only that shape differs from ours. It has
 * our Flink and Kafka settings, our feature code, network, decoder and sink, and no Kryo.
 */
record BaselineJob(SimulatedFleet fleet) implements MeasuredJob {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** One sample, as a Flink POJO. */
  public static final class Sample {
    public String subject = "";
    public long micros;
    public float[] values = {};
  }

  /** The records of a packet's samples. */
  static List<byte[]> encode(Packet packet) {
    List<byte[]> records = new ArrayList<>();
    Sample sample = new Sample();
    sample.subject = packet.stream().subject();
    for (int row = 0; row < packet.rows(); row++) {
      sample.micros = packet.timeOf(row);
      sample.values =
          Arrays.copyOfRange(packet.values(), row * packet.width(), (row + 1) * packet.width());
      try {
        records.add(JSON.writeValueAsBytes(sample));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return records;
  }

  @Override
  public void addTo(StreamExecutionEnvironment env, KafkaConnection input, KafkaConnection output) {
    Workload workload = fleet.workload();
    WatermarkStrategy<Sample> watermarks =
        WatermarkStrategy.<Sample>forBoundedOutOfOrderness(
                Duration.ofMillis(workload.packetMicros() / 1000))
            .withTimestampAssigner((sample, recordTime) -> sample.micros / 1000);
    var json = KafkaRecordDeserializationSchema.valueOnly(new SampleSchema());
    env.fromSource(
            KafkaSources.of(input, input.topics().samples(), "baseline", json),
            watermarks,
            "samples")
        .uid("samples")
        .keyBy(sample -> sample.subject, Types.STRING)
        .window(SlidingEventTimeWindows.of(workload.baselineWindow(), workload.hop()))
        .process(new Classify(fleet.modelFile().toString()), Recognition.resultType())
        .uid("classify")
        .sinkTo(KafkaSinks.results(output))
        .uid("results");
  }

  private static final class SampleSchema extends AbstractDeserializationSchema<Sample> {
    private static final long serialVersionUID = 1L;

    @Override
    public Sample deserialize(byte[] bytes) throws IOException {
      return JSON.readValue(bytes, Sample.class);
    }
  }

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private static final class Classify
      extends ProcessWindowFunction<Sample, Result, String, TimeWindow> {
    private static final long serialVersionUID = 1L;

    private final String modelFile;
    private transient Pipeline pipeline;
    private transient Scorer.Session network;
    private transient ValueState<StepState> beliefs;
    private transient Counter activities;

    Classify(String modelFile) {
      this.modelFile = modelFile;
    }

    @Override
    public void open(OpenContext context) {
      pipeline = Pipeline.load(Path.of(modelFile));
      network = pipeline.stages().scorer().open();
      beliefs =
          getRuntimeContext().getState(new ValueStateDescriptor<>("beliefs", new StepSerializer()));
      activities = getRuntimeContext().getMetricGroup().counter(PROGRESS);
    }

    @Override
    public void process(
        String subject, Context context, Iterable<Sample> samples, Collector<Result> out)
        throws IOException {
      Frames scores = network.score(features(samples), pipeline.stages().scorer().width());
      Slice slice =
          new Slice(new StreamId(subject, ""), 0, false, Frames.NONE, scores, List.of(), List.of());
      StepState belief = Objects.requireNonNullElseGet(beliefs.value(), StepState::new);
      pipeline.decode(belief, slice, out::collect);
      beliefs.update(belief);
      activities.inc();
    }

    @Override
    public void close() {
      if (network != null) {
        network.close();
      }
    }

    /** The features at the window's end. */
    private Frames features(Iterable<Sample> window) {
      List<Sample> sorted = new ArrayList<>();
      window.forEach(sorted::add);
      sorted.sort(Comparator.comparingLong(sample -> sample.micros));
      Frames.Builder samples = new Frames.Builder(pipeline.schema().width(), sorted.size());
      for (Sample sample : sorted) {
        int offset = samples.add(sample.micros, 0);
        System.arraycopy(sample.values, 0, samples.values(), offset, sample.values.length);
      }
      FrontEnd frontEnd = pipeline.stages().frontEnd();
      int width = frontEnd.width();
      Frames.Builder all =
          new Frames.Builder(
              width, sorted.size() / pipeline.schema().samplesIn(frontEnd.hopSeconds()));
      frontEnd.push(frontEnd.start(), samples.build(), all);
      float[] last =
          Arrays.copyOfRange(all.values(), (all.count() - 1) * width, all.count() * width);
      return new Frames(
          width, 1, new long[] {sorted.get(sorted.size() - 1).micros}, new short[1], last);
    }
  }

  private static final class StepSerializer extends VersionedSerializer<StepState> {
    private static final long serialVersionUID = 1L;

    StepSerializer() {
      super(StepState.class, 1);
    }

    @Override
    public boolean isImmutableType() {
      return false;
    }

    @Override
    public StepState copy(StepState from) {
      return from.copy();
    }

    @Override
    public void serialize(StepState state, DataOutputView out) throws IOException {
      state.write(out);
    }

    @Override
    public StepState deserialize(DataInputView in) throws IOException {
      return StepState.read(in);
    }
  }
}
