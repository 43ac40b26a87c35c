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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Floors on real recordings that training did not see, with training cut short. */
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

  @Test
  void oneUnnamedShinSensorIsEnoughToForeseeChanges() throws IOException {
    JsonNode results =
        evaluate(
            "terrain.zip",
            "--subjects t04,t05 --split subjects:t04 --recipe intent --set scorer.epochs=5 --set intent_scorer.epochs=5");

    assertThat(figure(results, 0, "intent_transitional_error"))
        .isLessThan(0.9 * figure(results, 0, "stay_transitional_error"));
    assertThat(figure(results, 0, "intent_error"))
        .isLessThan(figure(results, 0, "stay_error") + 0.005);
    assertThat(figure(results, 0, "intent_lead_ms")).isPositive();
  }

  @Test
  void thePapersClassifiersNameMostComingSteps() throws IOException {
    JsonNode results =
        evaluate(
            "hugadb.zip",
            "--subjects 01,18 --split recordings:3 --max-folds 1 --recipe lir-net,lda --set scorer.epochs=1"
                + " --set scorer.epoch_windows=500 --set lir-net:intent_scorer.epochs=3"
                + " --set lir-net:intent_scorer.max_examples=1500");

    assertThat(figure(results, 0, "intent_error")).isLessThan(0.16);
    assertThat(figure(results, 1, "intent_error")).isLessThan(0.16);
  }
}
