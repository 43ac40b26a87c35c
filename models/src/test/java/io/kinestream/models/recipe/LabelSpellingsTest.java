package io.kinestream.models.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelSpellingsTest {
  private static final List<String> LABELS =
      List.of("other", "stairs_down", "stairs_up", "still", "walking");
  private static final LabelMap MAP =
      LabelMapText.read(
          List.of(
              "sitting=still,lying=still,stairs=stairs_up|stairs_down,sit_to_stand=other,jogging=running"));

  @ParameterizedTest
  @CsvSource({
    "WALKING,walking",
    "Walk,walking",
    "Stairs Up,stairs_up",
    "walking_downstairs,stairs_down",
    "going-up,stairs_up",
    "Stairs,stairs",
    "Sit,sitting",
    "laying,lying",
    "LIE_TO_SIT,sit_to_stand"
  })
  void findsTheKnownName(String written, String known) {
    assertThat(LabelSpellings.find(List.of(written), MAP, LABELS))
        .isEqualTo(Map.of(written, known));
  }

  @Test
  void leavesKnownLabelsAndThoseThatTheModelCannotAnswer() {
    List<String> written =
        List.of("walking", "sitting", "swimming", "Jogging", "nordic walking", "?", "");
    assertThat(LabelSpellings.find(written, MAP, LABELS)).isEmpty();
  }

  @Test
  void neverChoosesBetweenLabelsThatTheModelTellsApart() {
    List<String> labels = List.of("jogging", "running", "sit_to_stand");
    assertThat(
            LabelSpellings.find(List.of("run", "Jogging", "stand_to_sit"), LabelMap.none(), labels))
        .isEqualTo(Map.of("Jogging", "jogging"));
  }
}
