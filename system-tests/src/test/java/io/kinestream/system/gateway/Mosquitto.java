package io.kinestream.system.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import io.kinestream.gateway.access.ServerCertificate;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Client;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A real Mosquitto: one port with TLS and a password for the gateway, and an open one for devices.
 */
final class Mosquitto implements AutoCloseable {
  static final String PASSWORD = "the-brokers-password";

  private final Path folder;
  private final int securePort = Processes.freePort();
  private final int openPort = Processes.freePort();
  private Process process;

  Mosquitto(Path folder) throws Exception {
    this.folder = folder;
    ServerCertificate.keptIn(folder, "localhost");
    Path passwords = Files.writeString(folder.resolve("passwords"), "gateway:" + PASSWORD + "\n");
    assertThat(
            new ProcessBuilder(
                    Programs.find("mosquitto_passwd").toString(), "-U", passwords.toString())
                .start()
                .waitFor())
        .isZero();
    Files.writeString(
        folder.resolve("mosquitto.conf"),
        """
        per_listener_settings true
        user %s
        listener %d 127.0.0.1
        allow_anonymous true
        listener %d 127.0.0.1
        certfile %s
        keyfile %s
        password_file %s
        """
            .formatted(
                System.getProperty("user.name"),
                openPort,
                securePort,
                authority(),
                folder.resolve("key.pem"),
                passwords));
    start();
  }

  /** Starts with no memory of any session. */
  void start() throws Exception {
    process =
        new ProcessBuilder(
                Programs.find("mosquitto").toString(),
                "-c",
                folder.resolve("mosquitto.conf").toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    Client.eventually(
        "Mosquitto",
        () -> {
          assertThat(process.isAlive()).as(Files.readString(folder.resolve("log"))).isTrue();
          return Files.readString(folder.resolve("log")).contains(" running");
        });
  }

  String url() {
    return "mqtts://gateway:" + PASSWORD + "@127.0.0.1:" + securePort;
  }

  Path authority() {
    return folder.resolve("certificate.pem");
  }

  /** A device that is connected. */
  Mqtt5BlockingClient device() {
    Mqtt5BlockingClient device =
        MqttClient.builder()
            .useMqttVersion5()
            .serverHost("127.0.0.1")
            .serverPort(openPort)
            .buildBlocking();
    device.connect();
    return device;
  }

  /** Returns once the broker has acknowledged each message. */
  void publish(String topic, List<byte[]> messages) {
    Mqtt5BlockingClient device = device();
    messages.forEach(
        message ->
            device.publishWith().topic(topic).qos(MqttQos.AT_LEAST_ONCE).payload(message).send());
    device.disconnect();
  }

  @Override
  public void close() {
    Processes.kill(process);
  }
}
