package io.kinestream.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Limits on real recordings that training did not see, with training cut short. Each lies a little
 * beyond what was measured, since sums round differently by CPU.
 */
@Tag("long")
class IntentAccuracyIT {
  @TempDir Path out;

  private JsonNode evaluate(String data, String options) throws IOException {
    Cli.ok(
        Stream.concat(
                Stream.of("evaluate", RealData.file(data), "--out", out),
                Arrays.stream(options.split(" ")))
            .toArray());
    return new ObjectMapper().readTree(out.resolve("metrics.json").toFile()).required("results");
  }

  private static double figure(JsonNode results, int candidate, String name) {
    return results.required(candidate).required("overall").required(name).asDouble(Double.NaN);
  }

  /** Measured: errors of 0.032 against staying's 0.057, and at changes 0.52 against 0.85. */
  @Test
  void oneUnnamedShinSensorBeatsStayingOverallAndAtChanges() throws IOException {
    JsonNode results =
        evaluate(
            "terrain.zip",
            "--subjects t01,t04,t05 --split subjects:t05 --recipe intent --set scorer.epochs=4 --set intent_scorer.epochs=8");

    assertThat(figure(results, 0, "intent_transitional_error"))
        .isLessThan(0.75 * figure(results, 0, "stay_transitional_error"));
    assertThat(figure(results, 0, "intent_error"))
        .isLessThan(0.75 * figure(results, 0, "stay_error"));
    assertThat(figure(results, 0, "intent_lead_ms")).isPositive();
  }

  /**
   * Measured: errors of 0.103 and 0.120 against 0.183, and at changes 0.53 and 0.59 against 0.88.
   */
  @Test
  void onSeenUsersThePapersClassifiersBeatStayingWithABrieflyTrainedModel() throws IOException {
    JsonNode results =
        evaluate(
            "hugadb.zip",
            "--subjects 01,18 --split recordings:3 --max-folds 1 --recipe lir-net,lda --set scorer.epochs=1"
                + " --set lir-net:intent_scorer.epochs=5"
                + " --set lir-net:intent_scorer.max_examples=1500");

    assertThat(figure(results, 0, "intent_error")).as("lir-net").isLessThan(0.125);
    assertThat(figure(results, 1, "intent_error")).as("lda").isLessThan(0.13);
    for (int candidate = 0; candidate < 2; candidate++) {
      assertThat(figure(results, candidate, "intent_error"))
          .isLessThan(figure(results, candidate, "stay_error"));
      assertThat(figure(results, candidate, "intent_transitional_error"))
          .isLessThan(0.8 * figure(results, candidate, "stay_transitional_error"));
    }
  }
}
