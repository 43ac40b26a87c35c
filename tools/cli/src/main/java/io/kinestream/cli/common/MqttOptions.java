package io.kinestream.cli.common;

import static java.util.Objects.requireNonNullElse;

import io.kinestream.gateway.mqtt.MqttSettings;
import io.kinestream.models.InputException;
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
      description = "Divide the messages among copies, by a shared subscription of this name.")
  private @Nullable String group;

  @Option(
      names = "--mqtt-client-id",
      paramLabel = "ID",
      description = "Names this copy's session on the broker (default: after the samples topic).")
  private @Nullable String clientId;

  @Option(
      names = "--mqtt-ca",
      paramLabel = "FILE",
      description = "PEM certificates by which to trust the MQTT broker (default: Java's own).")
  private @Nullable Path authorities;

  /** The settings, or null without --mqtt. */
  @Nullable MqttSettings settings() {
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
        requireNonNullElse(group, ""),
        clientId);
  }
}
