package io.kinestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaConnectionTest {
  @TempDir Path folder;

  private KafkaConnection with(String properties) throws IOException {
    return KafkaConnection.of(
        null, Files.writeString(folder.resolve("client.properties"), properties), "fleet");
  }

  @Test
  void theFileOverridesOurDefaultsAndIsNeverPrinted() throws IOException {
    KafkaConnection kafka =
        with("bootstrap.servers=127.0.0.1:1\nlinger.ms=77\nssl.key.password=hunter2");
    assertThat(kafka.clientProperties(Map.of("linger.ms", "5", "acks", "all")))
        .containsEntry("linger.ms", "77")
        .containsEntry("acks", "all");
    assertThat(kafka.topics().samples()).isEqualTo("fleet.samples");
    assertThat(kafka).hasToString("Kafka at 127.0.0.1:1");
  }

  @Test
  void aMalformedLoginIsReportedWithoutItsWords() throws IOException {
    KafkaConnection kafka =
        with(
            "bootstrap.servers=127.0.0.1:1\nsecurity.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\n"
                + "sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required password=a hunter2;");
    assertThatThrownBy(() -> new KafkaAdmin(kafka))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("sasl.jaas.config is malformed")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @Test
  void aBrokerThatNeverAnswersIsNamed() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      KafkaConnection kafka =
          with(
              "bootstrap.servers="
                  + address
                  + "\ndefault.api.timeout.ms=500\nrequest.timeout.ms=500");
      assertThatThrownBy(() -> kafka.createTopics(1))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(address + " cannot be reached");
    }
  }

  @Test
  void refusesSettingsThatCannotWork() {
    assertThatThrownBy(() -> with("bootstrap.servers=127.0.0.1:1\ntransactional.id=mine"))
        .hasMessageContaining("Remove transactional.id");
    assertThatThrownBy(() -> with("")).hasMessageContaining("--bootstrap-servers");
    assertThatThrownBy(() -> new Topics("a b")).hasMessageContaining("topic prefix");
    assertThatThrownBy(() -> new KafkaAdmin(KafkaConnection.to("no-port")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no-port");
  }
}
