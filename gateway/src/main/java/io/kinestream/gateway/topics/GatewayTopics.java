package io.kinestream.gateway.topics;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import java.util.List;
import java.util.Map;

/** The two topics that the gateway adds to the job's. Both are kept for ever. */
public final class GatewayTopics {
  /** The header of a record of the labelled topic that holds its label. */
  static final String LABEL_HEADER = "label";

  private GatewayTopics() {}

  /** The topic of the {@link DeviceRegister}, which creates it. */
  static String revocations(KafkaConnection kafka) {
    return kafka.topics().prefix() + ".revocations";
  }

  /** A copy of each packet that was sent with a label. */
  static String labelled(KafkaConnection kafka) {
    return kafka.topics().prefix() + ".labelled";
  }

  /** Creates the job's topics and the labelled one where they are absent. */
  public static void create(KafkaConnection kafka) {
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      admin.createIfAbsent(kafka.topics().all(), Topics.DEFAULT_PARTITIONS);
      admin.createIfAbsent(List.of(labelled(kafka)), 1, Map.of("retention.ms", "-1"));
    }
  }
}
