package io.kinestream.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.store.ReadyModel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReadyModelsTest {
  @ParameterizedTest
  @EnumSource
  void aShippedModelIsSmallAndWasTrainedByTodaysRecipe(ReadyModel model) {
    assertThat(model.bytes().length).isLessThan(1_000_000);
    // As text, since a number read from JSON may have another type than one read from YAML.
    assertThat(model.read().model().recipe().tree().toString())
        .isEqualTo(Recipes.load(model.key()).tree().toString());
  }
}
