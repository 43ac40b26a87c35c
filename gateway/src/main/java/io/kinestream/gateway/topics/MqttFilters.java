package io.kinestream.gateway.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The filters with which each MQTT session was last subscribed. A broker keeps them until they are
 * named to it again, and has no way to list them.
 */
public final class MqttFilters {
  private static final String BETWEEN = "\0";

  private final KafkaConnection kafka;
  private final TopicWriter writer;
  private final String topic;

  /** Creates the topic if it is absent. */
  public MqttFilters(KafkaConnection kafka, TopicWriter writer) {
    this.kafka = kafka;
    this.writer = writer;
    topic = kafka.topics().prefix() + ".subscriptions";
    writer.openTable(topic);
  }

  public List<String> of(String clientId) {
    List<String> filters = new ArrayList<>();
    try (TopicReader reader = TopicReader.fromStart(kafka, List.of(topic), false)) {
      reader.readToEnd(
          record -> {
            if (Arrays.equals(record.key(), clientId.getBytes(UTF_8)) && record.value() != null) {
              filters.clear();
              filters.addAll(List.of(new String(record.value(), UTF_8).split(BETWEEN, -1)));
            }
          });
    }
    return filters;
  }

  public void note(String clientId, List<String> filters) {
    byte[] value = String.join(BETWEEN, filters).getBytes(UTF_8);
    TopicWriter.await(
        writer.send(List.of(new ProducerRecord<>(topic, clientId.getBytes(UTF_8), value))));
  }
}
