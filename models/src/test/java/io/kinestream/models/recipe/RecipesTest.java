package io.kinestream.models.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import io.kinestream.models.spi.plan.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecipesTest {
  @TempDir private Path folder;

  private String file(String name, String yaml) throws IOException {
    return Files.writeString(folder.resolve(name), yaml).toString();
  }

  @Test
  void everyBuiltInRecipePrintsAsAFileThatMeansTheSame() throws IOException {
    for (String name : Recipes.names()) {
      Recipe recipe = Recipes.load(name);
      assertThat(recipe.description()).as(name).isNotBlank();
      assertThat(Recipes.load(file("copy.yaml", Recipes.toYaml(recipe))).tree().toString())
          .isEqualTo(recipe.tree().toString());
    }
  }

  @Test
  void aFileChangesOnlyWhatItNamesInTheRecipeItExtends() throws IOException {
    file("base.yaml", "extends: default\nunknown_below: 0.5");
    Recipe mine =
        Recipes.load(file("mine.yaml", "extends: base.yaml\ndecoder: {emission_scale: 0.123}"));
    Recipe standard = Recipes.load(Recipes.DEFAULT);

    assertThat(mine.name()).isEqualTo("mine");
    assertThat(mine.tree())
        .isEqualTo(standard.with("unknown_below=0.5", "decoder.emission_scale=0.123").tree());
    assertThat(mine.agreesUpTo(Role.SCORER, standard)).isTrue();
    assertThat(mine.agreesUpTo(Role.DECODER, standard)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{extends: default, decoder: {emision_scale: 1}} | decoder.emision_scale is not a setting",
        "{extends: default, unknown_below: 2} | unknown_below must be a number from 0",
        "{extends: default, front_end: {hop: 5}} | front_end.hop must be a duration",
        "{extends: default, scorer: {type: forest}} | scorer.type must be one of",
        "{description: empty} | front_end must be a section",
        "{extends: bad.yaml} | goes in a circle",
        "{extends: nothing} | There is no recipe",
        "{a: [} | not valid YAML at line 1",
        "just text | must be a YAML mapping"
      })
  void aWrongRecipeIsRefusedByName(String yaml, String message) throws IOException {
    String recipe = file("bad.yaml", yaml);
    assertThatThrownBy(() -> Recipes.load(recipe))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
