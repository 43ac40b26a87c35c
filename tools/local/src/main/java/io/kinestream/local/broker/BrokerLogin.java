package io.kinestream.local.broker;

import io.kinestream.kafka.KafkaConnection;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;

/** A password that lasts for one run of a broker, and the file that gives it to our commands. */
public final class BrokerLogin {
  private static final String MODULE = "org.apache.kafka.common.security.plain.PlainLoginModule";
  private static final String PROTOCOL = "SASL_PLAINTEXT";

  private final String password;

  public BrokerLogin() {
    byte[] random = new byte[24];
    new SecureRandom().nextBytes(random);
    password = HexFormat.of().formatHex(random);
  }

  /** The client properties of a state folder's broker, which are there while it runs. */
  public static Path fileIn(Path stateDir) {
    return stateDir.resolve("kafka.properties");
  }

  /** The broker's properties. Its controller always asks for the password. */
  public Map<String, String> forBroker(boolean openToAll) {
    String users = login() + " user_kinestream=\"" + password + "\";";
    return Map.of(
        "listener.security.protocol.map",
        "CLIENT:" + (openToAll ? "PLAINTEXT" : PROTOCOL) + ",CONTROLLER:" + PROTOCOL,
        "sasl.enabled.mechanisms",
        "PLAIN",
        "sasl.mechanism.inter.broker.protocol",
        "PLAIN",
        "sasl.mechanism.controller.protocol",
        "PLAIN",
        "listener.name.client.plain.sasl.jaas.config",
        users,
        "listener.name.controller.plain.sasl.jaas.config",
        users);
  }

  public KafkaConnection addTo(KafkaConnection kafka) {
    return kafka
        .withProperty("security.protocol", PROTOCOL)
        .withProperty("sasl.mechanism", "PLAIN")
        .withProperty("sasl.jaas.config", login() + ";");
  }

  /** Writes a connection's properties. A temporary file is its owner's alone from the start. */
  public static void write(Path stateDir, KafkaConnection kafka) throws IOException {
    Path partial = Files.createTempFile(stateDir, "kafka", ".tmp");
    try (Writer out = Files.newBufferedWriter(partial)) {
      kafka.clientProperties(Map.of()).store(out, "How to reach the broker while it runs");
    }
    Files.move(partial, fileIn(stateDir), StandardCopyOption.ATOMIC_MOVE);
  }

  private String login() {
    return MODULE + " required username=\"kinestream\" password=\"" + password + "\"";
  }
}
