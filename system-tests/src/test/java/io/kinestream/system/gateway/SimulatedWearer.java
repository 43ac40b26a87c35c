package io.kinestream.system.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.Activity;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.rigs.trials.Comparison;
import io.kinestream.system.testing.Client;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.results.ResultJson;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A simulated wearer who sends a second at a time, and knows what should come of it. */
final class SimulatedWearer {
  private final String subject;
  private final List<Packet> sent = new CopyOnWriteArrayList<>();

  SimulatedWearer(String subject) {
    this.subject = subject;
  }

  /** A second of swinging whose size changes now and then, so that the activity does too. */
  static Packet packet(String subject, int second) {
    float[] values = new float[150];
    for (int row = 0; row < 50; row++) {
      values[3 * row] = 1 + second / 10 % 3 * 0.3f * (float) Math.sin(4 * Math.PI * row / 50);
      values[3 * row + 1] = 0.01f * ((row * 7 + second) % 5);
    }
    return new Packet(
            new StreamId(subject, "a"),
            (1_700_000_000L + second) * 1_000_000,
            50,
            List.of("acc_x", "acc_y", "acc_z"),
            values)
        .withOrder(new Packet.Order(second == 0, false));
  }

  /** The next second, which stays the same until it is acknowledged. */
  byte[] next() {
    return PacketFormat.JSON.encode(packet(subject, sent.size()));
  }

  void acknowledged() {
    sent.add(packet(subject, sent.size()));
  }

  HttpResponse<String> post(Client client) throws IOException, InterruptedException {
    HttpResponse<String> answer = client.send("POST", "/v1/packets", next());
    if (answer.statusCode() == 200) {
      acknowledged();
    }
    return answer;
  }

  int seconds() {
    return sent.size();
  }

  /** The results of what was acknowledged, in this process. */
  List<Result> expected() {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer =
        Model.readyMade("everyday").recognizer(results::add, refusal -> {})) {
      sent.forEach(recognizer::accept);
    }
    return results.stream().filter(Activity.class::isInstance).toList();
  }

  /** Waits until the committed activities of some wearers are all there, and compares them. */
  static void assertRecognisedOnce(KafkaConnection kafka, List<SimulatedWearer> wearers)
      throws Exception {
    List<Result> expected = wearers.stream().flatMap(wearer -> wearer.expected().stream()).toList();
    Set<String> subjects =
        wearers.stream().map(wearer -> wearer.subject).collect(Collectors.toSet());
    List<Result> actual = new ArrayList<>();
    Consumer<ConsumerRecord<byte[], byte[]>> keep =
        record -> {
          if (subjects.contains(new String(record.key(), UTF_8))) {
            actual.add(ResultJson.read(record.value()));
          }
        };
    try (TopicReader reader =
        TopicReader.fromStart(kafka, List.of(kafka.topics().activities()), true)) {
      Client.eventually(
          "every activity",
          () -> {
            reader.poll(keep);
            return actual.size() >= expected.size();
          });
      reader.readToEnd(keep);
    }
    assertThat(expected).isNotEmpty();
    assertThat(Comparison.of(expected, actual)).matches(Comparison::isSame);
  }
}
