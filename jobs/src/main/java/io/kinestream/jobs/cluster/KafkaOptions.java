package io.kinestream.jobs.cluster;

import static java.util.Objects.requireNonNullElse;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how Kafka is reached, shared by every command that uses it. */
public final class KafkaOptions {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers, separated by commas.")
  private @Nullable String servers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for every Kafka client, as for TLS and SASL.")
  private @Nullable Path configFile;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "The start of every topic's name (default: " + Topics.DEFAULT_PREFIX + ").")
  private @Nullable String topicPrefix;

  /** Whether the user named brokers, or a file that may. */
  public boolean isGiven() {
    return servers != null || configFile != null;
  }

  public String topicPrefix() {
    return new Topics(requireNonNullElse(topicPrefix, Topics.DEFAULT_PREFIX)).prefix();
  }

  public boolean namesTopicPrefix() {
    return topicPrefix != null;
  }

  /** The connection. Brokers must have been named. */
  public KafkaConnection connection() {
    return KafkaConnection.of(servers, configFile, topicPrefix());
  }
}
