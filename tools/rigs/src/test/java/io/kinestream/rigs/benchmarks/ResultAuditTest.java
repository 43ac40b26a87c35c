package io.kinestream.rigs.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.kafka.PacketDecoder;
import io.kinestream.kafka.Topics;
import io.kinestream.models.Activity;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.results.ResultJson;
import io.kinestream.wire.results.ResultKind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultAuditTest {
  private static final int PACKETS = 20;
  private static final Topics TOPICS = new Topics("audit");

  private static SimulatedFleet fleet;
  private static final List<Result> RESULTS = new ArrayList<>();

  /** Recognises three wearers from the bytes that the benchmarks would send. */
  @BeforeAll
  static void recognize(@TempDir Path folder) {
    fleet = SimulatedFleet.train(Workload.PHONE, folder);
    try (Recognizer recognizer = fleet.pipeline().recognizer(RESULTS::add, refusal -> {})) {
      for (int index = 0; index < PACKETS; index++) {
        for (int wearer = 0; wearer < 3; wearer++) {
          PacketFormat format = PacketFormat.values()[wearer % 2];
          var record =
              new ConsumerRecord<byte[], byte[]>(
                  "samples", 0, 0, null, fleet.encode(wearer, index, format));
          recognizer.accept(
              ((Arrival.Accepted) new PacketDecoder(format, 1).decode(record)).packet());
        }
      }
    }
  }

  private static void audit(List<Result> results) {
    ResultAudit audit = new ResultAudit(TOPICS, Roster.of(3));
    for (Result result : results) {
      String topic =
          result instanceof Activity ? TOPICS.activities() : TOPICS.of(ResultKind.TRANSITIONS);
      audit.accept(
          new ConsumerRecord<>(
              topic, 0, 0, result.stream().subject().getBytes(UTF_8), ResultJson.write(result)));
    }
    audit.requireResultsOf(fleet, PACKETS);
  }

  @Test
  void passesTheRightResults() {
    assertThatCode(() -> audit(RESULTS)).doesNotThrowAnyException();
  }

  @Test
  void noticesAMissingResult() {
    assertThatThrownBy(() -> audit(RESULTS.subList(1, RESULTS.size())))
        .hasMessageContaining("39 activities instead of 40");
  }

  @Test
  void noticesAWrongResult() {
    List<Result> wrong = new ArrayList<>(RESULTS);
    Activity first = (Activity) wrong.get(0);
    wrong.set(
        0,
        new Activity(
            first.stream(),
            first.model(),
            first.timeMicros(),
            "flying",
            first.confidence(),
            null,
            List.of(),
            Map.of()));
    assertThatThrownBy(() -> audit(wrong))
        .hasMessageContaining("not those of the in-process recogniser");
  }
}
