package io.kinestream.cli.common;

import static java.util.Objects.requireNonNullElse;

import io.kinestream.gateway.mqtt.MqttSettings;
import io.kinestream.models.InputException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the gateway's subscription to an MQTT broker. */
public final class MqttOptions {
  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description =
          "Also take messages from your MQTT 5 broker: mqtt://HOST, or mqtts://USER@HOST with the password in KINESTREAM_MQTT_PASSWORD.")
  private @Nullable String url;

  @Option(
      names = "--mqtt-topic",
      paramLabel = "FILTER",
      description =
          "A topic filter; give it once for each (default: kinestream/# and sensor-logger/#).")
  private @Nullable List<String> topics;

  @Option(
      names = "--mqtt-group",
      paramLabel = "NAME",
      description =
          "The shared subscription's name, or \"\" for a plain one (default: the topic prefix).")
  private @Nullable String group;

  @Option(
      names = "--mqtt-client-id",
      paramLabel = "ID",
      description =
          "Names this copy's session on the broker (default: from the host's name and --port).")
  private @Nullable String clientId;

  @Option(
      names = "--mqtt-ca",
      paramLabel = "FILE",
      description = "PEM certificates by which to trust the MQTT broker (default: Java's own).")
  private @Nullable Path authorities;

  /** The settings, or null without --mqtt. */
  @Nullable MqttSettings settings(String topicPrefix, int port) {
    if (url == null) {
      if (topics != null || group != null || clientId != null || authorities != null) {
        throw new InputException("The options that start with --mqtt- need --mqtt URL.");
      }
      return null;
    }
    return new MqttSettings(
        MqttSettings.parse(url),
        System.getenv("KINESTREAM_MQTT_PASSWORD"),
        authorities,
        requireNonNullElse(topics, MqttSettings.DEFAULT_TOPICS),
        requireNonNullElse(group, topicPrefix),
        clientId != null ? clientId : topicPrefix + "-" + hostName() + "-" + port);
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      throw new InputException("This machine's name is unknown, so give --mqtt-client-id.", e);
    }
  }
}
