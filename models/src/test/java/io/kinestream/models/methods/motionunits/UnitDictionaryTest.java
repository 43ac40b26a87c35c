package io.kinestream.models.methods.motionunits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitDictionaryTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "stand",
        "walk-ISt-F",
        "walk-TSw-FU",
        "jump-Sh-U",
        "jump-ITo-FUR",
        "turn-L",
        "sit-I",
        "v_cut-MSt"
      })
  void acceptsMuDnaNames(String name) {
    assertThat(MotionUnit.isName(name)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "Walk",
        "walk-",
        "walk-ISt-",
        "walk-XSt-F",
        "walk-ISt-FB",
        "walk-ISt-UF",
        "walk-F-ISt",
        "walk ISt"
      })
  void refusesOtherNames(String name) {
    assertThat(MotionUnit.isName(name)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "WALKING WALKING_UPSTAIRS WALKING_DOWNSTAIRS SITTING STANDING LAYING STAND_TO_SIT SIT_TO_STAND SIT_TO_LIE LIE_TO_SIT STAND_TO_LIE LIE_TO_STAND",
        "walking running going_up going_down sitting sitting_down standing_up standing bicycling up_by_elevator down_by_elevator sitting_in_car",
        "sit level_walking ramp_ascent ramp_descent stair_ascent stair_descent stand"
      })
  void describesTheLabelsOfThePublicDataSets(String labels) {
    UnitDictionary dictionary = UnitDictionary.builtIn();
    assertThat(labels.split(" ", -1)).allMatch(label -> dictionary.find(label).isPresent());
  }

  @Test
  void holdsThePapersExamples() {
    assertThat(UnitDictionary.builtIn().find("V-cut left").orElseThrow().units())
        .containsExactly("run-ISt-F", "run-MSt-F", "run-TSt-FL", "run-ISw-FL", "run-TSw-FL");
    assertThat(UnitDictionary.builtIn().find("jump").orElseThrow().units())
        .containsExactly("jump-ITo-U", "jump-TTo-U", "jump-Sh-U", "jump-ILa-D", "jump-TLa-D");
  }

  @Test
  void readsWhatItPrintsWhateverTheLabels() {
    List<UnitDictionary.Entry> entries =
        Stream.of("1", "no", "a: [b", "say \"é\" # x")
            .map(
                label ->
                    new UnitDictionary.Entry(
                        label,
                        List.of("on", MotionUnit.categoryOf(label) + "-I"),
                        true,
                        List.of("null")))
            .toList();
    assertThat(UnitDictionary.parse(new UnitDictionary(entries).toYaml(), "Printed").entries())
        .isEqualTo(entries);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "activities: {hop: {units: [hop-ISt-UD]}}|hop.units holds hop-ISt-UD, which is not an MU-DNA name",
        "activities: {hop: {units: []}}|hop.units must list 1 to 64 units",
        "activities: {hop: {units: [hop], cycle: true}}|hop.cycle is not a setting",
        "activities: {hop: [hop]}|must be a label with a mapping",
        "{version: 2, activities: {}}|reads up to 1",
        "hop: {units: [hop]}|needs a mapping named activities",
        "activities: {hop: |is not valid YAML"
      })
  void namesWhatIsWrong(String yaml, String message) {
    assertThatThrownBy(() -> UnitDictionary.parse(yaml, "Dictionary mine.yaml"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("Dictionary mine.yaml")
        .hasMessageContaining(message);
  }
}
