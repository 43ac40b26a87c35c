package io.kinestream.gateway.mqtt;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which MQTT broker to subscribe to, and how. The URL may hold a password, so it is never printed.
 *
 * @param url mqtt:// or mqtts://, perhaps with a user and a password
 * @param password one that overrides the URL's, or null
 * @param authorities a PEM file of certificates to trust in place of Java's, or null
 * @param group the name of the shared subscription, or empty for a plain one
 * @param clientId names the session that the broker keeps while the gateway is away, or null to
 *     name it after the samples topic
 */
public record MqttSettings(
    URI url,
    @Nullable String password,
    @Nullable Path authorities,
    List<String> topics,
    String group,
    @Nullable String clientId) {
  public static final List<String> DEFAULT_TOPICS = List.of("kinestream/#", "sensor-logger/#");

  private static final Map<String, Integer> PORTS =
      Map.of("mqtt", 1883, "tcp", 1883, "mqtts", 8883, "ssl", 8883);
  private static final String SHARED = "$share/";
  private static final Set<String> SECURE = Set.of("mqtts", "ssl");

  public MqttSettings {
    if (url.getHost() == null || url.getScheme() == null || !PORTS.containsKey(url.getScheme())) {
      throw badUrl();
    }
    if (url.getRawPath().length() > 1) {
      throw new InputException("--mqtt takes no path. Name topics with --mqtt-topic.");
    }
    if (authorities != null && !SECURE.contains(url.getScheme())) {
      throw new InputException("--mqtt-ca needs an mqtts:// address.");
    }
    if (group.matches(".*[/+#].*")) {
      throw new InputException("--mqtt-group may not hold /, + or #.");
    }
    if (clientId == null
        && (!group.isEmpty() || topics.stream().anyMatch(topic -> topic.startsWith(SHARED)))) {
      throw new InputException(
          "A shared subscription needs --mqtt-client-id. Give each copy its own, and keep it over restarts.");
    }
    topics = List.copyOf(topics);
  }

  /** Parses an address, and does not repeat it if it is wrong. */
  public static URI parse(String url) {
    try {
      return new URI(url);
    } catch (URISyntaxException e) {
      throw badUrl();
    }
  }

  private static InputException badUrl() {
    return new InputException(
        "--mqtt takes an address such as mqtt://HOST:1883 or mqtts://USER@HOST:8883.");
  }

  boolean isSecure() {
    return SECURE.contains(url.getScheme());
  }

  int port() {
    return url.getPort() >= 0 ? url.getPort() : requireNonNull(PORTS.get(url.getScheme()));
  }

  /** The filters to subscribe with. */
  List<String> filters() {
    return filtersIn(group);
  }

  List<String> filtersIn(String sharing) {
    return topics.stream()
        .map(
            topic ->
                sharing.isEmpty() || topic.startsWith(SHARED)
                    ? topic
                    : SHARED + sharing + "/" + topic)
        .toList();
  }

  @Override
  public String toString() {
    return url.getScheme() + "://" + url.getHost() + ":" + port();
  }
}
