package io.kinestream.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReadyModelAccuracyTest {
  @ParameterizedTest
  @EnumSource
  void aShippedModelIsSmallAndWasTrainedByTodaysRecipe(ReadyModel model) {
    assertThat(model.bytes().length).isLessThan(1_000_000);
    // As text, since a number read from JSON may have another type than one read from YAML.
    assertThat(model.read().model().recipe().tree().toString())
        .isEqualTo(Recipes.load(model.key()).tree().toString());
  }

  @Test
  void everydayRecognisesAnUnseenDeviceTurnedAnyWay(@TempDir Path out) throws IOException {
    Cli.ok(
        "evaluate",
        RealData.file("hapt.zip"),
        "--model",
        "everyday",
        "--disturb",
        "turned",
        "--settle",
        "3s",
        "--label-map",
        "walking_upstairs=stairs_up,walking_downstairs=stairs_down,laying=lying,*_to_*=",
        "--out",
        out);
    JsonNode results = new ObjectMapper().readTree(out.resolve("metrics.json").toFile());
    assertThat(results.required("results"))
        .hasSize(2)
        .allSatisfy(
            result ->
                assertThat(result.at("/overall/balanced_accuracy").doubleValue())
                    .isGreaterThan(0.83));
  }
}
