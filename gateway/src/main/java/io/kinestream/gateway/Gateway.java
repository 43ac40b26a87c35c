package io.kinestream.gateway;

import io.kinestream.gateway.access.OperatorToken;
import io.kinestream.gateway.access.Tokens;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.http.GatewayServer;
import io.kinestream.gateway.http.HttpSettings;
import io.kinestream.gateway.mqtt.MqttBridge;
import io.kinestream.gateway.mqtt.MqttSettings;
import io.kinestream.gateway.topics.BrokerProbe;
import io.kinestream.gateway.topics.GatewayCounts;
import io.kinestream.gateway.topics.GatewayStore;
import io.kinestream.gateway.topics.GatewayTopics;
import io.kinestream.gateway.topics.NewestActivities;
import io.kinestream.gateway.topics.Revocations;
import io.kinestream.gateway.topics.TopicWriter;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.deploy.DeploymentWatch;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The gateway for devices: HTTP, and MQTT if it is asked for. All that it knows is in Kafka or
 * follows from the operator's token, so any number of copies can serve the same devices.
 */
public final class Gateway implements AutoCloseable {
  /** Closed from the front, which is the reverse of the order of starting. */
  private final Deque<Runnable> closers;

  private final Tokens tokens;
  private final GatewayServer server;

  private Gateway(
      KafkaConnection kafka,
      OperatorToken token,
      ServedModel jobsModel,
      HttpSettings http,
      @Nullable MqttSettings mqtt,
      Deque<Runnable> closers) {
    this.closers = closers;
    GatewayTopics.create(kafka);
    DeploymentWatch deployments = new DeploymentWatch(kafka);
    closers.push(deployments::close);
    ServedModel model = jobsModel.exceptFor(deployments::covers);
    TopicWriter writer = new TopicWriter(kafka);
    closers.push(writer::close);
    Revocations revocations = new Revocations(kafka);
    closers.push(revocations::close);
    NewestActivities activities = new NewestActivities(kafka);
    closers.push(activities::close);
    BrokerProbe probe = new BrokerProbe(kafka);
    closers.push(probe::close);

    GatewayCounts counts = new GatewayCounts();
    counts.gauge("kafka_up", () -> probe.isUp() ? 1 : 0);
    tokens = new Tokens(token, revocations::generation);
    server =
        new GatewayServer(
            http, model, tokens, new GatewayStore(writer, revocations, activities, probe), counts);
    closers.push(server::close);
    if (mqtt != null) {
      closers.push(new MqttBridge(mqtt, model, writer, counts)::close);
    }
  }

  /**
   * Starts serving, and creates the topics that are absent.
   *
   * @param mqtt null to subscribe to no broker
   * @throws InputException if Kafka, a port or the MQTT broker cannot be had
   */
  public static Gateway start(
      KafkaConnection kafka,
      OperatorToken token,
      ServedModel model,
      HttpSettings http,
      @Nullable MqttSettings mqtt) {
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      return new Gateway(kafka, token, model, http, mqtt, closers);
    } catch (RuntimeException e) {
      closers.forEach(Runnable::run);
      throw e;
    }
  }

  public int port() {
    return server.port();
  }

  /** The second port, for plain HTTP, if there is one. */
  public OptionalInt plainPort() {
    return server.plainPort();
  }

  /** The token that is good for one subject only. */
  public String tokenOf(String subject) {
    return tokens.of(subject);
  }

  /** Answers the requests that are under way, and stops. */
  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
