package io.kinestream.rigs.benchmarks;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.KafkaSources;
import io.kinestream.kafka.transactions.KafkaSinks;
import io.kinestream.models.Packet;
import io.kinestream.operators.Recognition;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.GlobalWindow;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/**
 * The job that a competent Flink user would write first: JSON, a Flink record for each sample,
 * sliding windows, and a DL4J call for each window. Only that shape differs from ours. It has our
 * Flink and Kafka settings, our feature code, network, decoder and sink, and no Kryo.
 */
public final class BaselineJob {
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private BaselineJob() {}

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

  /** Reads a Kafka record for each sample, into event-time windows. */
  static MeasuredJob ofSamples(SimulatedFleet fleet) {
    Workload workload = fleet.workload();
    WatermarkStrategy<Sample> watermarks =
        WatermarkStrategy.<Sample>forBoundedOutOfOrderness(
                Duration.ofMillis(workload.packetMicros() / 1000))
            .withTimestampAssigner((sample, recordTime) -> sample.micros / 1000);
    return (env, input, output) ->
        samples(env, input, new SampleSchema(), watermarks)
            .window(SlidingEventTimeWindows.of(workload.baselineWindow(), workload.hop()))
            .process(new BaselineClassifier<TimeWindow>(fleet), Recognition.resultType())
            .uid("classify")
            .sinkTo(KafkaSinks.results(output))
            .uid("results");
  }

  /**
   * Reads our JSON packets, into windows that count samples. Event time would hold each result back
   * until every other wearer's packet had come, and then no fleet would be answered in time.
   */
  public static MeasuredJob ofPackets(SimulatedFleet fleet) {
    Workload workload = fleet.workload();
    return (env, input, output) ->
        samples(env, input, new PacketSchema(), WatermarkStrategy.noWatermarks())
            .countWindow(
                workload.rowsIn(workload.baselineWindow()), workload.rowsIn(workload.hop()))
            .process(new BaselineClassifier<GlobalWindow>(fleet), Recognition.resultType())
            .uid("classify")
            .sinkTo(KafkaSinks.results(output))
            .uid("results");
  }

  private static KeyedStream<Sample, String> samples(
      StreamExecutionEnvironment env,
      KafkaConnection input,
      AbstractDeserializationSchema<Sample> schema,
      WatermarkStrategy<Sample> watermarks) {
    var json = KafkaRecordDeserializationSchema.valueOnly(schema);
    return env.fromSource(
            KafkaSources.of(input, input.topics().samples(), "baseline", json),
            watermarks,
            "samples")
        .uid("samples")
        .keyBy(sample -> sample.subject, Types.STRING);
  }

  private record JsonPacket(
      String subject,
      @JsonProperty("time_us") long micros,
      @JsonProperty("rate_hz") double rateHz,
      float[][] samples) {}

  private static final class PacketSchema extends AbstractDeserializationSchema<Sample> {
    private static final long serialVersionUID = 1L;

    @Override
    public Sample deserialize(byte[] bytes) {
      throw new UnsupportedOperationException("A packet holds many samples.");
    }

    @Override
    public void deserialize(byte[] bytes, Collector<Sample> out) throws IOException {
      JsonPacket packet = JSON.readValue(bytes, JsonPacket.class);
      for (int row = 0; row < packet.samples.length; row++) {
        Sample sample = new Sample();
        sample.subject = packet.subject;
        sample.micros = packet.micros + Math.round(row * 1e6 / packet.rateHz);
        sample.values = packet.samples[row];
        out.collect(sample);
      }
    }
  }

  private static final class SampleSchema extends AbstractDeserializationSchema<Sample> {
    private static final long serialVersionUID = 1L;

    @Override
    public Sample deserialize(byte[] bytes) throws IOException {
      return JSON.readValue(bytes, Sample.class);
    }
  }
}
