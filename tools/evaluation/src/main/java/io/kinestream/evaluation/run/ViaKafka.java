package io.kinestream.evaluation.run;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.wire.packets.Rejection;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Replays each fold through Kafka and a Flink job of its own, and reads the committed results. The
 * job's topics are new, and are deleted afterwards, so a deployment on the same brokers sees
 * nothing.
 */
public final class ViaKafka implements Route {
  public static final String NAME = "kafka";

  private final String topicPrefix;
  private @Nullable KafkaConnection kafka;
  private @Nullable EmbeddedBroker broker;

  /** Uses the given brokers, or else an embedded one, which starts when the first fold needs it. */
  public ViaKafka(@Nullable KafkaConnection given, String topicPrefix) {
    this.kafka = given;
    this.topicPrefix = topicPrefix;
    if (given != null) {
      // Brokers that do not answer should be found out before any training.
      try (KafkaAdmin admin = new KafkaAdmin(given)) {
        admin.createIfAbsent(List.of(), Topics.DEFAULT_PARTITIONS);
      }
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public synchronized double recognize(
      Pipeline pipeline,
      Path modelFile,
      Map<StreamId, List<Packet>> streams,
      Consumer<Result> results,
      Progress progress) {
    if (kafka == null) {
      broker = EmbeddedBroker.start(null, null, Map.of());
      kafka = broker.connection();
    }
    KafkaConnection own =
        kafka.withPrefix(
            topicPrefix + ".evaluate-" + HexFormat.of().toHexDigits(new SecureRandom().nextLong()));
    List<Recording> unlabelled =
        streams.entrySet().stream()
            .map(stream -> Recording.of(stream.getKey(), stream.getValue(), LabelTrack.NONE))
            .toList();
    try {
      List<Rejection> rejections =
          LocalRun.recognize(
              RunSettings.of(modelFile).withKafka(own),
              unlabelled,
              ReplayOptions.FAST,
              progress,
              results);
      if (!rejections.isEmpty()) {
        progress.notice(
            rejections.size() + " test packets were rejected. " + rejections.get(0).detail());
      }
    } finally {
      deleteTopics(own, progress);
    }
    return Double.NaN;
  }

  @Override
  public synchronized void close() {
    if (broker != null) {
      broker.close();
    }
  }

  private static void deleteTopics(KafkaConnection own, Progress progress) {
    try (KafkaAdmin admin = new KafkaAdmin(own)) {
      admin.delete(own.topics().all());
    } catch (InputException e) {
      progress.notice(
          "The topics " + own.topics().prefix() + ".* could not be deleted. " + e.getMessage());
    }
  }
}
