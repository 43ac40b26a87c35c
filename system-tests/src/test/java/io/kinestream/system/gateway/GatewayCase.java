package io.kinestream.system.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.gateway.Gateway;
import io.kinestream.gateway.access.OperatorToken;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.http.HttpSettings;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketDecoder;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.Topics;
import io.kinestream.models.signal.Schema;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** A gateway on a real broker, without the job. */
abstract class GatewayCase {
  static final String TOKEN = "an-operator-token-for-tests";
  static final String PACKETS = "/v1/packets";
  static final KafkaConnection KAFKA = SharedBroker.topics(Topics.DEFAULT_PREFIX);
  static Gateway gateway;
  static Client operator;

  @BeforeAll
  static void start() {
    gateway = gateway(HttpSettings.onLoopback(0));
    operator = new Client(gateway.port(), TOKEN);
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  static Gateway gateway(HttpSettings settings) {
    return Gateway.start(
        KAFKA,
        Gateway.Home.of(new OperatorToken(TOKEN)),
        ServedModel.of(new Schema(List.of("acc_x"), 50, List.of())),
        settings,
        null);
  }

  static Gateway strict(int deviceRate, int connections) {
    return gateway(
        new HttpSettings(
            "127.0.0.1",
            0,
            null,
            null,
            "https://motion.example.org",
            deviceRate,
            1000,
            1,
            Duration.ofSeconds(1),
            connections));
  }

  static String packet(String subject, long timeMicros) {
    return "{\"subject\":\""
        + subject
        + "\",\"time_us\":"
        + timeMicros
        + ",\"rate_hz\":50,\"channels\":[\"acc_x\"],\"samples\":[[1]]}";
  }

  /** The times of a subject's packets in the samples topic. */
  static List<Long> written(String subject) {
    List<Long> times = new ArrayList<>();
    PacketDecoder decoder = new PacketDecoder(PacketFormat.JSON, 1);
    try (TopicReader reader = TopicReader.fromStart(KAFKA, List.of("kinestream.samples"), true)) {
      reader.readToEnd(
          record -> {
            if (new String(record.key(), UTF_8).equals(subject)) {
              times.add(((Arrival.Accepted) decoder.decode(record)).packet().timeMicros());
            }
          });
    }
    return times;
  }

  static void expect(HttpResponse<String> response, int status, String words) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    assertThat(response.body()).contains(words);
  }
}
