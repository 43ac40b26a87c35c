package io.kinestream.rigs.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.KafkaSources;
import io.kinestream.kafka.transactions.KafkaSinks;
import java.util.List;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The most that Kafka and Flink can move: packets go unread through one keyBy, and fixed bytes go
 * back to Kafka in place of results.
 *
 * @param resultsPerPacket how many results the real job writes for a packet, on average
 * @param resultBytes their mean size
 */
record CeilingJob(double resultsPerPacket, int resultBytes) implements MeasuredJob {
  @Override
  public void addTo(StreamExecutionEnvironment env, KafkaConnection input, KafkaConnection output) {
    String topic = output.topics().activities();
    byte[] result = new byte[resultBytes];
    env.fromSource(
            KafkaSources.of(input, input.topics().samples(), "ceiling", new Unread()),
            WatermarkStrategy.noWatermarks(),
            "samples")
        .uid("samples")
        .keyBy(record -> record.f0, Types.STRING)
        .flatMap(new Answer(resultsPerPacket), Types.STRING)
        .uid("answer")
        .sinkTo(
            KafkaSinks.exactlyOnce(
                output,
                "results",
                List.of(topic),
                subject -> new ProducerRecord<>(topic, subject.getBytes(UTF_8), result)))
        .uid("results");
  }

  private static final class Unread
      implements KafkaRecordDeserializationSchema<Tuple2<String, byte[]>> {
    private static final long serialVersionUID = 1L;

    @Override
    public void deserialize(
        ConsumerRecord<byte[], byte[]> record, Collector<Tuple2<String, byte[]>> out) {
      out.collect(Tuple2.of(new String(record.key(), UTF_8), record.value()));
    }

    @Override
    public TypeInformation<Tuple2<String, byte[]>> getProducedType() {
      return Types.TUPLE(Types.STRING, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    }
  }

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private static final class Answer extends RichFlatMapFunction<Tuple2<String, byte[]>, String> {
    private static final long serialVersionUID = 1L;

    private final double resultsPerPacket;
    private double owed;
    private transient Counter results;

    Answer(double resultsPerPacket) {
      this.resultsPerPacket = resultsPerPacket;
    }

    @Override
    public void open(OpenContext context) {
      results = getRuntimeContext().getMetricGroup().counter(PROGRESS);
    }

    @Override
    public void flatMap(Tuple2<String, byte[]> record, Collector<String> out) {
      for (owed += resultsPerPacket; owed >= 1; owed--) {
        results.inc();
        out.collect(record.f0);
      }
    }
  }
}
