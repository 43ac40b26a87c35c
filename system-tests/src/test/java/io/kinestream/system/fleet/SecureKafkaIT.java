package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.models.Packet;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code run} against a broker that demands SASL over TLS. The wearers are simulated. */
class SecureKafkaIT {
  @TempDir static Path folder;
  private static Path model;
  private static SecureBroker broker;

  @BeforeAll
  static void start() throws Exception {
    model = SimulatedWearers.model(folder);
    broker = new SecureBroker(folder);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void theJobRunsAndNeitherItsDebugLogNorItsStateHoldsASecret() throws IOException {
    List<Packet> packets =
        SimulatedWearers.packets(SimulatedWearers.clips(SimulatedWearers.PHONE, 2, 10));
    KafkaConnection kafka = broker.connection(Topics.DEFAULT_PREFIX);
    kafka.createTopics(1);
    SimulatedWearers.send(kafka, packets);
    Path state = folder.resolve("state");
    try (Processes processes = new Processes(folder.resolve("processes"));
        KafkaAdmin admin = new KafkaAdmin(kafka)) {
      Path logging = processes.folder().resolve("conf/log4j2.properties");
      Files.writeString(logging, Files.readString(logging).replace("INFO", "DEBUG"));
      RunProcess run =
          RunProcess.start(
              processes,
              "run",
              "--model",
              model,
              "--kafka-config",
              broker.config(),
              "--state-dir",
              state);
      var ends = admin.endOffsets(List.of(kafka.topics().samples()));
      processes.await(
          "the job to catch up", () -> admin.lag(kafka.topics().recognitionGroup(), ends) == 0);
      run.stop();

      assertThat(run.output().contains("sasl.jaas.config = [hidden]"))
          .as("the clients log their settings")
          .isTrue();
      SecureBroker.assertNoSecret("the log", run.output());
    }
    Expect.sameResults(
        SimulatedWearers.recognize(model, packets), SimulatedWearers.committed(kafka));
    try (Stream<Path> files = Files.walk(state)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        SecureBroker.assertNoSecret(file.toString(), new String(Files.readAllBytes(file), UTF_8));
      }
    }
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        Arguments.of("refused the login", List.of(SecureBroker.login(SecureBroker.PASSWORD + "x"))),
        Arguments.of(
            "sasl.jaas.config is malformed",
            List.of("sasl.jaas.config=Module " + SecureBroker.PASSWORD + ";")),
        Arguments.of("cannot be used", List.of("ssl.truststore.password=" + SecureBroker.PASSWORD)),
        Arguments.of(
            "failed the TLS handshake",
            List.of(
                "ssl.truststore.password=changeit",
                "ssl.truststore.location="
                    + Path.of(System.getProperty("java.home"), "lib/security/cacerts")
                        .toString()
                        .replace('\\', '/'))),
        Arguments.of(
            "cannot be reached", List.of("bootstrap.servers=127.0.0.1:" + Processes.freePort())));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  @Timeout(30)
  void aMistakeIsNamedWithinHalfAMinute(String message, List<String> lines) throws IOException {
    String refusal =
        Cli.refusal(
            "run", "--model", model, "--kafka-config", broker.config(lines.toArray(String[]::new)));

    assertThat(refusal).contains(message);
    SecureBroker.assertNoSecret("the message", refusal);
  }
}
