package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateViaKafkaIT {
  @TempDir private Path out;

  @Test
  void kafkaAndFlinkGiveTheFiguresOfThisProcessOnRealRecordings() throws Exception {
    JsonNode local = evaluate();
    JsonNode streamed;
    try (EmbeddedBroker broker = EmbeddedBroker.start();
        Admin admin = Admin.create(broker.connection().clientProperties(Map.of()))) {
      streamed = evaluate("--via", "kafka", "--bootstrap-servers", broker.bootstrapServers());
      long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
      while (!admin.listTopics().names().get().isEmpty()) {
        assertThat(System.nanoTime())
            .as("the time by which the fold's topics are gone")
            .isLessThan(deadline);
        Thread.sleep(100);
      }
    }

    assertThat(streamed.path("via").asText()).isEqualTo("kafka");
    assertThat(streamed.at("/results/0/folds/0/reused").booleanValue()).isFalse();
    assertThat(streamed.at("/results/0/overall/live_accuracy").doubleValue()).isGreaterThan(0.3);
    assertThat(streamed.at("/results/0/intents/steady_steps").intValue()).isGreaterThan(100);
    for (String part :
        List.of("overall", "subjects", "live", "windows", "transitions", "intents")) {
      assertThat(streamed.at("/results/0/" + part))
          .as(part)
          .isNotEmpty()
          .isEqualTo(local.at("/results/0/" + part));
    }
    assertThat(streamed.path("charts").toString()).contains("activation");
  }

  private JsonNode evaluate(String... route) throws IOException {
    Stream<Object> options =
        Stream.of(
            "evaluate",
            RealData.file("hugadb.zip"),
            "--subjects",
            "02,04",
            "--split",
            "subjects:02",
            "--recipe",
            "lir-net",
            "--set",
            "scorer.epochs=2",
            "--set",
            "intent_scorer.epochs=1",
            "--set",
            "intent_scorer.max_examples=128",
            "--set",
            "intent_front_end.channels=[gyro_rs_y,gyro_ls_y]",
            "--out",
            out);
    Cli.ok(Stream.concat(options, Arrays.stream(route)).toArray());
    return new ObjectMapper().readTree(out.resolve("metrics.json").toFile());
  }
}
