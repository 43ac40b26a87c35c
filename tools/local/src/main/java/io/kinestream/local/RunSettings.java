package io.kinestream.local;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.models.InputException;
import io.kinestream.operators.Recognition;
import io.kinestream.wire.packets.PacketFormat;
import java.nio.file.Path;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link LocalRun} starts.
 *
 * @param kafka the brokers and topics to use, or null for an embedded broker
 * @param kafkaPort the port on which the embedded broker is open to all, or 0 for a free one; null
 *     to keep other programs out
 * @param topicPrefix the embedded broker's topics
 * @param stateDir where checkpoints and the embedded broker's records are kept; null for nowhere
 * @param partitions the partitions of each topic that has to be created
 * @param defaultFormat the format of a record whose headers name none
 * @param flink overrides of the cluster's and the job's settings
 */
public record RunSettings(
    Recognition recognition,
    @Nullable KafkaConnection kafka,
    @Nullable Integer kafkaPort,
    String topicPrefix,
    @Nullable Path stateDir,
    int parallelism,
    int partitions,
    PacketFormat defaultFormat,
    Configuration flink) {

  /**
   * The shuffles' memory grows with the square of the parallelism, and here one process has it all.
   */
  private static final int MAX_PARALLELISM = 64;

  public RunSettings {
    requireParallelism(parallelism);
  }

  /** Refuses a parallelism that one process cannot have. */
  public static void requireParallelism(int parallelism) {
    if (parallelism < 1 || parallelism > MAX_PARALLELISM) {
      throw new InputException(
          "The parallelism must be from 1 to "
              + MAX_PARALLELISM
              + ", not "
              + parallelism
              + ". A Flink cluster takes up to "
              + Recognition.MAX_PARALLELISM
              + ".");
    }
  }

  /** An embedded broker for this run alone, parallelism 1, and nothing kept afterwards. */
  public static RunSettings of(Path model) {
    return of(Recognition.of(model.toAbsolutePath().toString()));
  }

  public static RunSettings of(Recognition recognition) {
    return new RunSettings(
        recognition,
        null,
        null,
        Topics.DEFAULT_PREFIX,
        null,
        1,
        Topics.DEFAULT_PARTITIONS,
        PacketFormat.JSON,
        new Configuration());
  }

  public RunSettings withKafka(KafkaConnection connection) {
    return new RunSettings(
        recognition,
        connection,
        kafkaPort,
        topicPrefix,
        stateDir,
        parallelism,
        partitions,
        defaultFormat,
        flink);
  }

  /** Opens the embedded broker to other programs. */
  public RunSettings withKafkaPort(int port) {
    return new RunSettings(
        recognition,
        kafka,
        port,
        topicPrefix,
        stateDir,
        parallelism,
        partitions,
        defaultFormat,
        flink);
  }

  public RunSettings withStateDir(Path directory) {
    return new RunSettings(
        recognition,
        kafka,
        kafkaPort,
        topicPrefix,
        directory,
        parallelism,
        partitions,
        defaultFormat,
        flink);
  }

  public RunSettings withParallelism(int subtasks) {
    return new RunSettings(
        recognition,
        kafka,
        kafkaPort,
        topicPrefix,
        stateDir,
        subtasks,
        partitions,
        defaultFormat,
        flink);
  }

  public RunSettings withFlink(Configuration overrides) {
    return new RunSettings(
        recognition,
        kafka,
        kafkaPort,
        topicPrefix,
        stateDir,
        parallelism,
        partitions,
        defaultFormat,
        overrides);
  }
}
