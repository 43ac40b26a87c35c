package io.kinestream.kafka.deploy;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.deployment.Deployment;
import io.kinestream.models.deployment.DeploymentStore;
import io.kinestream.models.deployment.DeploymentTable;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The deployments and models topics, as a job uses them. Both must exist. */
public record DeploymentTopics(KafkaConnection kafka) implements DeploymentStore {
  @Override
  public DeploymentTable read() {
    DeploymentTable table = new DeploymentTable();
    try (TopicReader reader = reader()) {
      reader.readToEnd(record -> DeploymentRecords.addTo(table, record));
    }
    return table;
  }

  @Override
  public Client connect() {
    return new DeploymentClient(kafka);
  }

  /** Every deployment, from the oldest. It belongs to no consumer group. */
  public KafkaSource<Deployment> source(TypeInformation<Deployment> type) {
    Properties properties = kafka.clientProperties(Map.of("fetch.max.wait.ms", "100"));
    properties.remove("group.id");
    properties.setProperty("commit.offsets.on.checkpoint", "false");
    return KafkaSource.<Deployment>builder()
        .setProperties(properties)
        .setTopics(kafka.topics().deployments())
        .setClientIdPrefix(kafka.topics().deployments())
        .setStartingOffsets(OffsetsInitializer.earliest())
        .setDeserializer(new DeploymentSchema(type))
        .build();
  }

  TopicReader reader() {
    return TopicReader.fromStart(kafka, List.of(kafka.topics().deployments()), false);
  }

  private record DeploymentSchema(TypeInformation<Deployment> type)
      implements KafkaRecordDeserializationSchema<Deployment> {
    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Deployment> out) {
      DeploymentRecords.deployment(record).ifPresent(out::collect);
    }

    @Override
    public TypeInformation<Deployment> getProducedType() {
      return type;
    }
  }
}
