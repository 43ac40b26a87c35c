package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.rigs.cluster.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A real broker that demands SASL over TLS, with a certificate made for the test. */
final class SecureBroker implements AutoCloseable {
  static final String PASSWORD = "login-7c41e9d2";
  static final String STORE_PASSWORD = "store-b83f05a6";
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  private final Path folder;
  private final Path store;
  private final EmbeddedBroker broker;

  SecureBroker(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    store = folder.resolve("broker.p12");
    Process keytool =
        new ProcessBuilder(
                Processes.tool("keytool"),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                STORE_PASSWORD)
            .redirectErrorStream(true)
            .start();
    String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(output).isZero();
    broker =
        EmbeddedBroker.start(
            0,
            null,
            Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                MODULE
                    + " username=\"fleet\" password=\""
                    + PASSWORD
                    + "\" user_fleet=\""
                    + PASSWORD
                    + "\";",
                "ssl.keystore.location",
                store.toString(),
                "ssl.keystore.password",
                STORE_PASSWORD,
                "ssl.truststore.location",
                store.toString(),
                "ssl.truststore.password",
                STORE_PASSWORD));
  }

  static String login(String password) {
    return "sasl.jaas.config=" + MODULE + " username=\"fleet\" password=\"" + password + "\";";
  }

  String servers() {
    return broker.bootstrapServers();
  }

  /** A file for --kafka-config that works, but for the lines that override it. */
  Path config(String... overrides) throws IOException {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "bootstrap.servers=" + servers(),
                "security.protocol=SASL_SSL",
                "sasl.mechanism=PLAIN",
                login(PASSWORD),
                "ssl.truststore.location=" + store.toString().replace('\\', '/'),
                "ssl.truststore.password=" + STORE_PASSWORD));
    lines.addAll(List.of(overrides));
    return Files.write(Files.createTempFile(folder, "kafka", ".properties"), lines);
  }

  KafkaConnection connection(String prefix) throws IOException {
    return KafkaConnection.of(null, config(), prefix);
  }

  static void assertNoSecret(String place, String text) {
    assertThat(
            text.lines().filter(line -> line.contains(PASSWORD) || line.contains(STORE_PASSWORD)))
        .as(place)
        .isEmpty();
  }

  @Override
  public void close() {
    broker.close();
  }
}
