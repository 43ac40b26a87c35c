package io.kinestream.kafka.summary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.transactions.KafkaSinks;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.Summary;
import io.kinestream.wire.packets.Rejection;
import io.kinestream.wire.results.ResultKind;
import io.kinestream.wire.results.SummaryJson;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The summary job's Flink source and its exactly-once sinks. */
public final class SummaryTopics {
  private SummaryTopics() {}

  /**
   * Reads the committed activities. A job without restored state starts at the oldest, and not
   * where its group stopped: it has no tallies, and would replace whole summaries by parts of them.
   *
   * @param bounded whether to end at the records that are there when the job starts
   */
  public static KafkaSource<ResultRecord> activities(
      KafkaConnection kafka, boolean bounded, TypeInformation<ResultRecord> type) {
    String group = kafka.topics().prefix() + ".summaries";
    Properties properties =
        kafka.clientProperties(
            Map.of(
                "group.id",
                group,
                "isolation.level",
                "read_committed",
                "max.poll.records",
                "2000",
                "fetch.max.wait.ms",
                "100"));
    KafkaSourceBuilder<ResultRecord> source =
        KafkaSource.<ResultRecord>builder()
            .setProperties(properties)
            .setTopics(kafka.topics().activities())
            .setClientIdPrefix(group)
            .setStartingOffsets(OffsetsInitializer.earliest())
            .setDeserializer(new RawRecords(type));
    return (bounded ? source.setBounded(OffsetsInitializer.latest()) : source).build();
  }

  public static Sink<Bout> bouts(KafkaConnection kafka) {
    String topic = kafka.topics().of(ResultKind.BOUTS);
    return KafkaSinks.exactlyOnce(
        kafka,
        "bouts",
        List.of(topic),
        bout ->
            new ProducerRecord<>(
                topic, bout.stream().subject().getBytes(UTF_8), SummaryJson.write(bout)));
  }

  public static Sink<Summary> summaries(KafkaConnection kafka) {
    String topic = kafka.topics().summaries();
    return KafkaSinks.exactlyOnce(
        kafka,
        "summaries",
        List.of(topic),
        summary ->
            new ProducerRecord<>(
                topic, summary.subject().getBytes(UTF_8), SummaryJson.write(summary)));
  }

  /** Shares the rejected topic with the recognition job, under transactions of its own. */
  public static Sink<Rejection> rejections(KafkaConnection kafka) {
    return KafkaSinks.rejections(kafka, "unsummarised");
  }

  private record RawRecords(TypeInformation<ResultRecord> type)
      implements KafkaRecordDeserializationSchema<ResultRecord> {
    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<ResultRecord> out) {
      out.collect(ResultRecord.of(record));
    }

    @Override
    public TypeInformation<ResultRecord> getProducedType() {
      return type;
    }
  }
}
