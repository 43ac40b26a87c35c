package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntentCommandsTest {
  private static final String QUICK =
      " --set scorer.epochs=1 --set scorer.epoch_windows=500 --set scorer.hidden=8";

  @TempDir Path folder;

  private static Object[] words(String options, Object... first) {
    return Stream.concat(Arrays.stream(first), Arrays.stream(options.strip().split(" "))).toArray();
  }

  /** A simulated minute of a gyroscope with no place in its name, whose movement has two sizes. */
  private Path oneSensor(DoubleUnaryOperator velocityInStride) throws IOException {
    StringBuilder csv = new StringBuilder("subject,time,gyro_x,gyro_y,label\n");
    for (int row = 0; row < 3000; row++) {
      int size = 3 + row / 500 % 2;
      csv.append(
          String.format(
              Locale.ROOT,
              "s1,%.2f,0.01,%.5f,size%d%n",
              row / 50.0,
              size * velocityInStride.applyAsDouble(row % 50 / 50.0),
              size));
    }
    return Files.writeString(folder.resolve("one.csv"), csv);
  }

  @Test
  void aLoneSensorThatSwingsLikeAShankGivesIntentsOfAnUnknownSide() throws IOException {
    Path data =
        oneSensor(
            time ->
                time < 0.6
                    ? 0.2 * Math.min(1, time / 0.03)
                        + 0.4 * Math.exp(-Math.pow((time - 0.5) / 0.08, 2))
                    : -Math.sin(Math.PI * (time - 0.6) / 0.4));
    Path model = folder.resolve("a.model");

    assertThat(Cli.ok(words(QUICK, "train", data, "--recipe", "lda", "--out", model)).err())
        .contains("gyro_y", "side unknown");
    Cli.ok("recognize", data, "--model", model, "--out", folder.resolve("results"));
    assertThat(Files.readAllLines(folder.resolve("results/intents.jsonl")))
        .hasSizeGreaterThan(100)
        .allMatch(line -> line.contains("\"side\":\"unknown\",\"horizon\":\"step\""));
    assertThat(Cli.ok("gait", data).out()).contains("unknown side: gyro_y");
  }

  @Test
  void aLoneSensorThatDoesNotIsRefused() throws IOException {
    Path data = oneSensor(time -> Math.sin(6 * Math.PI * time));

    assertThat(
            Cli.refusal(
                words(
                    QUICK,
                    "train",
                    data,
                    "--recipe",
                    "intent",
                    "--out",
                    folder.resolve("a.model"))))
        .contains("gyro_y does not swing like one", "intent_front_end.right_shank");
  }

  @Test
  void aModelFromBeforeTheSettingKeepsItsHorizon() throws IOException {
    Path fixtures = Path.of("src/test/fixtures/models");
    Cli.ok(
        "recognize",
        fixtures.resolve("simulated.csv"),
        "--model",
        fixtures.resolve("v1/lda.model"),
        "--out",
        folder);

    assertThat(Files.readAllLines(folder.resolve("intents.jsonl")))
        .isNotEmpty()
        .allMatch(line -> line.contains("\"horizon\":\"stride\""));
  }

  @Test
  void simulatedCircuitsAreJudgedByTheirTriggersAndAnalysedForVariance() throws IOException {
    Path data = folder.resolve("circuits");
    Path report = folder.resolve("report");
    Cli.ok("simulate", "--format", "enabl3s", "--subjects", "2", "--circuits", "1", "--out", data);
    String options =
        "--split loso --recipe lda,majority --sides left,right,both --triggers --set rate_hz=50"
            + " --set channels=[Right_Shank_Gy,Left_Shank_Gy]"
            + QUICK;

    String text =
        Cli.ok(words(options, "evaluate", data, "--format", "enabl3s-post", "--out", report)).out();

    assertThat(text).contains("judged by the trigger labels", "stay as now", "lead, ms");
    assertThat(Files.readString(report.resolve("report.html")))
        .contains("stay as now", "False alarms/min");
    JsonNode metrics = new ObjectMapper().readTree(report.resolve("metrics.json").toFile());
    assertThat(metrics.required("intent_truth").asText()).isEqualTo("triggers");
    // A circuit has at most eight changes, each at one event, where the labels give each a second.
    assertThat(metrics.at("/results/0/intents/transitional_steps").intValue()).isBetween(1, 16);
    assertThat(Cli.ok("anova", report).out())
        .contains("intent_error of 2 subjects")
        .containsPattern("recipe x side +2 +2 ");
    assertThat(Cli.ok("anova", report, "--sets", "--compare", "set").out())
        .containsPattern("ipsilateral +bilateral +0\\.\\d+");
    assertThat(Cli.refusal("anova", report, "--compare", "split")).contains("recipe, side");
    assertThat(Cli.refusal("anova", report, "--figure", "luck")).contains("intent_error");
    assertThat(Cli.refusal("anova", data)).contains("metrics.json");
    assertThat(Cli.refusal(words(options, "evaluate", data, "--out", report)))
        .contains("--format enabl3s-post");
  }
}
