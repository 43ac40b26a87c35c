package io.kinestream.kafka;

import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.jspecify.annotations.Nullable;

/** Flink sources on our topics. */
public final class KafkaSources {
  private KafkaSources() {}

  /**
   * Reads the samples topic. A record that is not a packet becomes a rejection and never fails the
   * job.
   *
   * @param defaultFormat the format of a record whose headers name none
   * @param modelWidth the number of the model's channels
   */
  public static KafkaSource<Arrival> arrivals(
      KafkaConnection kafka,
      PacketFormat defaultFormat,
      int modelWidth,
      TypeInformation<Arrival> type) {
    return of(
        kafka,
        kafka.topics().samples(),
        kafka.topics().recognitionGroup(),
        new ArrivalSchema(defaultFormat, modelWidth, type));
  }

  /**
   * Reads a topic's committed records. A job without restored state starts where its group last
   * stopped, or else at the oldest record.
   */
  public static <T> KafkaSource<T> of(
      KafkaConnection kafka,
      String topic,
      String group,
      KafkaRecordDeserializationSchema<T> schema) {
    Map<String, String> defaults =
        Map.of(
            "isolation.level", "read_committed",
            "max.poll.records", "2000",
            // A poll is unpacked whole, and the gateway's Snappy may make it 21 times as large.
            "fetch.max.bytes", String.valueOf(2 << 20),
            "receive.buffer.bytes", "-1",
            // A fetch that is waiting delays the commit of offsets and the end of the job.
            "fetch.max.wait.ms", "100",
            "partition.discovery.interval.ms", "30000");
    Properties properties = kafka.clientProperties(defaults);
    properties.putIfAbsent("group.id", group);
    return KafkaSource.<T>builder()
        .setProperties(properties)
        .setTopics(topic)
        .setClientIdPrefix(group)
        .setStartingOffsets(OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST))
        .setDeserializer(schema)
        .build();
  }

  private static final class ArrivalSchema implements KafkaRecordDeserializationSchema<Arrival> {
    private static final long serialVersionUID = 1L;

    private final PacketFormat defaultFormat;
    private final int modelWidth;
    private final TypeInformation<Arrival> type;
    private transient @Nullable PacketDecoder decoder;

    ArrivalSchema(PacketFormat defaultFormat, int modelWidth, TypeInformation<Arrival> type) {
      this.defaultFormat = defaultFormat;
      this.modelWidth = modelWidth;
      this.type = type;
    }

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Arrival> out) {
      if (decoder == null) {
        decoder = new PacketDecoder(defaultFormat, modelWidth);
      }
      out.collect(decoder.decode(record));
    }

    @Override
    public TypeInformation<Arrival> getProducedType() {
      return type;
    }
  }
}
