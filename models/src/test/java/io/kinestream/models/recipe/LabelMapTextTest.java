package io.kinestream.models.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LabelMapTextTest {
  @Test
  void aUsersMapComesBeforeTheRecipes() {
    Recipe recipe =
        Recipes.load("default")
            .with("labels={lying: still, sit_to_stand: other, stairs: [up, down]}");
    LabelMap both =
        recipe
            .after(
                LabelMapText.read(List.of("laying=lying, steps=stairs|ramp", "{'*_to_*': null}")))
            .labels();

    assertThat(both.targetsOf("laying")).containsExactly("still");
    assertThat(both.targetsOf("lying")).containsExactly("still");
    assertThat(both.targetsOf("steps")).containsExactly("up", "down", "ramp");
    assertThat(both.targetsOf("sit_to_stand")).isEmpty();
    assertThat(both.targetsOf("walking")).containsExactly("walking");
  }

  @Test
  void aWrongMapNamesItsFault() {
    Map.of(
            "a=b,c",
            "\"c\" is neither",
            "a=b|",
            "a must be a label",
            "{a: {b: c}}",
            "a must be a label",
            "{a: [",
            "not valid YAML")
        .forEach(
            (map, cause) ->
                assertThatThrownBy(() -> LabelMapText.read(List.of(map)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }
}
