package io.kinestream.gateway.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.lifecycle.MqttClientDisconnectedContext;
import com.hivemq.client.mqtt.lifecycle.MqttDisconnectSource;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import io.kinestream.gateway.formats.Bodies;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.TrustManagerFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A persistent MQTT 5 session, which reconnects by itself once it has connected for the first time.
 */
final class MqttConnection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttConnection.class);
  private static final Duration SESSION = Duration.ofDays(7);
  private static final long RECONNECT_SECONDS = 1;

  /** Above the limit on a body, so that a message a little too large is rejected where it shows. */
  private static final int MAX_MESSAGE_BYTES = 2 * Bodies.MAX_BYTES;

  /**
   * The messages that may await our acknowledgement. Unless told, Mosquitto allows 20, queues 1,000
   * more, and drops the rest although it has acknowledged them to their senders.
   */
  private static final int MAX_IN_FLIGHT = 65_000;

  private final MqttSettings settings;
  private final String clientId;
  private final Mqtt5AsyncClient client;
  private volatile boolean reconnects;

  /**
   * Connects and subscribes.
   *
   * @param messages takes each message, and must acknowledge it. It runs on the network's thread,
   *     so the broker is held back while it blocks
   */
  MqttConnection(MqttSettings settings, String clientId, Consumer<Mqtt5Publish> messages) {
    this.settings = settings;
    this.clientId = clientId;
    client = builder().buildAsync();
    // Before connecting, because a resumed session's messages come at once.
    client.publishes(MqttGlobalPublishFilter.ALL, messages, Runnable::run, true);
    await(
        () ->
            client
                .connectWith()
                .cleanStart(false)
                .sessionExpiryInterval(SESSION.toSeconds())
                .restrictions()
                .maximumPacketSize(MAX_MESSAGE_BYTES)
                .receiveMaximum(MAX_IN_FLIGHT)
                .applyRestrictions()
                .send());
    reconnects = true;
    for (String filter : settings.filters()) {
      await(
          () ->
              client
                  .subscribeWith()
                  .topicFilter(filter)
                  .qos(MqttQos.AT_LEAST_ONCE)
                  .retainHandling(Mqtt5RetainHandling.SEND_IF_SUBSCRIPTION_DOES_NOT_EXIST)
                  .send());
    }
  }

  void unsubscribe(List<String> filters) {
    filters.forEach(filter -> await(() -> client.unsubscribeWith().topicFilter(filter).send()));
  }

  /** Disconnects, and has the broker forget the session. */
  void end() {
    reconnects = false;
    await(() -> client.disconnectWith().sessionExpiryInterval(0).send());
  }

  private void await(Supplier<CompletableFuture<?>> request) {
    try {
      request.get().get(20, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException | IllegalArgumentException e) {
      close();
      throw new InputException(
          "The MQTT broker at "
              + settings
              + " cannot be used: "
              + describe(requireNonNullElse(e.getCause(), e)),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      close();
      throw new IllegalStateException("Interrupted while connecting to " + settings + ".", e);
    }
  }

  boolean isConnected() {
    return client.getState().isConnected();
  }

  /** Disconnects. The broker keeps the session, and what was not acknowledged. */
  @Override
  public void close() {
    reconnects = false;
    client
        .disconnect()
        .handle((done, failure) -> true)
        .completeOnTimeout(false, 5, TimeUnit.SECONDS)
        .join();
  }

  private Mqtt5ClientBuilder builder() {
    Mqtt5ClientBuilder builder =
        MqttClient.builder()
            .useMqttVersion5()
            .identifier(clientId)
            .serverHost(settings.url().getHost())
            .serverPort(settings.port())
            .addDisconnectedListener(this::disconnected);
    if (settings.isSecure()) {
      Path authorities = settings.authorities();
      builder =
          builder
              .sslConfig()
              .trustManagerFactory(authorities == null ? null : trusting(authorities))
              .applySslConfig();
    }
    String login = settings.url().getUserInfo();
    if (login != null) {
      int colon = login.indexOf(':');
      String password =
          requireNonNullElse(settings.password(), colon < 0 ? "" : login.substring(colon + 1));
      builder =
          builder
              .simpleAuth()
              .username(colon < 0 ? login : login.substring(0, colon))
              .password(password.getBytes(UTF_8))
              .applySimpleAuth();
    }
    return builder;
  }

  private void disconnected(MqttClientDisconnectedContext context) {
    if (reconnects && context.getSource() != MqttDisconnectSource.USER) {
      if (context.getReconnector().getAttempts() % 60 == 0) {
        LOG.warn("The MQTT broker at {} is away: {}", settings, describe(context.getCause()));
      }
      context.getReconnector().reconnect(true).delay(RECONNECT_SECONDS, TimeUnit.SECONDS);
    }
  }

  private static String describe(Throwable failure) {
    if (failure instanceof Mqtt5DisconnectException ended
        && ended.getMqttMessage().getReasonCode() == Mqtt5DisconnectReasonCode.SESSION_TAKEN_OVER) {
      return "another copy has the same session. Give them --mqtt-group, and each its own --mqtt-client-id.";
    }
    return failure instanceof Mqtt5ConnAckException refusal
        ? "it refused the connection ("
            + refusal.getMqttMessage().getReasonCode()
            + "). Check the user and the password, and that it speaks MQTT 5."
        : requireNonNullElse(failure.getMessage(), "it did not answer.");
  }

  private static TrustManagerFactory trusting(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("authority" + store.size(), certificate);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust;
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException(file + " cannot be read as PEM certificates: " + e, e);
    }
  }
}
