package io.kinestream.kafka;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Kafka, and which topics to use there. Client properties may hold secrets, so {@link
 * #toString} leaves them out, and they must never be put in Flink's configuration.
 */
public final class KafkaConnection implements Serializable {
  /**
   * The most that brokers allow by default. A job that is down for longer loses its last
   * transaction.
   */
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

  public static final String TIMEOUT_PROPERTY = "transaction.timeout.ms";

  private static final long serialVersionUID = 1L;
  private static final String REQUEST_TIMEOUT = "request.timeout.ms";
  private static final String SERVERS = "bootstrap.servers";

  /** Exactly-once results and our wire formats depend on these, so a file cannot set them. */
  private static final Set<String> RESERVED =
      Set.of(
          "key.serializer",
          "value.serializer",
          "key.deserializer",
          "value.deserializer",
          "transactional.id",
          "enable.auto.commit");

  private final String servers;
  private final Topics topics;
  private final Map<String, String> properties;

  private KafkaConnection(String servers, Topics topics, Map<String, String> properties) {
    this.servers = servers;
    this.topics = topics;
    this.properties = Map.copyOf(properties);
  }

  /** A plain connection, with the default topics. */
  public static KafkaConnection to(String bootstrapServers) {
    return new KafkaConnection(bootstrapServers, new Topics(Topics.DEFAULT_PREFIX), Map.of());
  }

  /**
   * A connection as the command line describes it.
   *
   * @param bootstrapServers null to take them from the file
   * @param configFile Kafka client properties, which override our settings
   */
  public static KafkaConnection of(
      @Nullable String bootstrapServers, @Nullable Path configFile, String topicPrefix) {
    Map<String, String> properties = configFile == null ? Map.of() : read(configFile);
    String servers = bootstrapServers != null ? bootstrapServers : properties.get(SERVERS);
    if (servers == null || servers.isBlank()) {
      throw new InputException("Name the Kafka brokers with --bootstrap-servers HOST:PORT.");
    }
    return new KafkaConnection(servers, new Topics(topicPrefix), properties);
  }

  public KafkaConnection withPrefix(String topicPrefix) {
    return new KafkaConnection(servers, new Topics(topicPrefix), properties);
  }

  /** The same connection with one more property for every client. */
  public KafkaConnection withProperty(String name, String value) {
    Map<String, String> more = new HashMap<>(properties);
    more.put(name, value);
    return new KafkaConnection(servers, topics, more);
  }

  public String bootstrapServers() {
    return servers;
  }

  public Topics topics() {
    return topics;
  }

  /** The properties for a client: the given defaults, overridden by the user's. */
  public Properties clientProperties(Map<String, String> defaults) {
    Properties all = new Properties();
    all.setProperty("enable.metrics.push", "false");
    all.putAll(defaults);
    all.putAll(properties);
    all.setProperty(SERVERS, servers);
    fitTimeouts(all, "default.api.timeout.ms", 0);
    fitTimeouts(all, "delivery.timeout.ms", millis(all, "linger.ms"));
    return all;
  }

  /**
   * Clients refuse a total time that is shorter than one request's, so ours yields to the user's.
   */
  private void fitTimeouts(Properties all, String total, long lingerMillis) {
    if (!all.containsKey(total) || !all.containsKey(REQUEST_TIMEOUT)) {
      return;
    }
    long least = millis(all, REQUEST_TIMEOUT) + lingerMillis;
    if (least > millis(all, total) && !properties.containsKey(total)) {
      all.setProperty(total, String.valueOf(Math.min(least, Integer.MAX_VALUE)));
    } else if (least > millis(all, total) && !properties.containsKey(REQUEST_TIMEOUT)) {
      all.setProperty(REQUEST_TIMEOUT, String.valueOf(millis(all, total) - lingerMillis));
    }
  }

  private static long millis(Properties all, String name) {
    try {
      return Long.parseLong(all.getProperty(name, "0").strip());
    } catch (NumberFormatException e) {
      throw new InputException(name + " in --kafka-config is not a whole number.", e);
    }
  }

  /**
   * Creates those of our topics that are absent, which also proves that the brokers answer.
   *
   * @throws InputException within 20 seconds if they do not, or refuse us
   */
  public void createTopics(int partitions) {
    try (KafkaAdmin admin = new KafkaAdmin(this)) {
      admin.createIfAbsent(topics.all(), partitions);
    }
  }

  @Override
  public String toString() {
    return "Kafka at " + servers;
  }

  private static Map<String, String> read(Path file) {
    Properties loaded = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      loaded.load(reader);
    } catch (NoSuchFileException e) {
      throw new InputException("There is no Kafka configuration file " + file + ".", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          "The Kafka configuration " + file + " is not a readable properties file in UTF-8.", e);
    }
    Map<String, String> properties = new HashMap<>();
    for (String name : loaded.stringPropertyNames()) {
      if (RESERVED.contains(name)) {
        throw new InputException(
            "Remove " + name + " from " + file + ": Kinestream sets it itself.");
      }
      properties.put(name, loaded.getProperty(name));
    }
    return properties;
  }

  /** How long the brokers let a sink's transaction stay open. */
  public Duration transactionTimeout() {
    String ours = String.valueOf(TRANSACTION_TIMEOUT.toMillis());
    return Duration.ofMillis(
        millis(clientProperties(Map.of(TIMEOUT_PROPERTY, ours)), TIMEOUT_PROPERTY));
  }
}
