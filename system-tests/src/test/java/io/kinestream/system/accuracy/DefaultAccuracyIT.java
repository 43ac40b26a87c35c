package io.kinestream.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits lie a little below the documented figures, since sums round differently by CPU. */
@Tag("long")
class DefaultAccuracyIT {
  @Test
  void theDefaultRecipeKeepsItsAccuracyOnUnseenHaptSubjects(@TempDir Path out) throws IOException {
    Cli.ok(
        "evaluate",
        RealData.file("hapt.zip"),
        "--split",
        "subjects:s03,s08,s15,s19,s23,s27",
        "--disturb",
        "shuffled,no-gyro,miscalibrated",
        "--out",
        out);

    JsonNode results = new ObjectMapper().readTree(out.resolve("metrics.json").toFile());
    JsonNode overall = results.at("/results/0/overall");
    assertThat(overall.required("live_accuracy").doubleValue()).isGreaterThan(0.96);
    assertThat(overall.required("macro_f1").doubleValue()).isGreaterThan(0.87);
    assertThat(overall.required("transition_f1").doubleValue()).isGreaterThan(0.78);
    assertThat(overall.required("median_delay_ms").doubleValue()).isBetween(1.0, 520.0);
    assertThat(overall.required("calibration_error").doubleValue()).isLessThan(0.05);
    assertThat(results.at("/results/1/overall/live_accuracy").doubleValue())
        .as("shuffled")
        .isGreaterThan(0.85);
    assertThat(results.at("/results/2/overall/live_accuracy").doubleValue())
        .as("no gyroscope")
        .isGreaterThan(0.92);
    assertThat(results.at("/results/3/overall/live_accuracy").doubleValue())
        .as("miscalibrated")
        .isGreaterThan(0.95);
  }
}
