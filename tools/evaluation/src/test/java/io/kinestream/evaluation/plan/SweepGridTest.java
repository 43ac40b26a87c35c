package io.kinestream.evaluation.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SweepGridTest {
  private static final List<String> CHANNELS =
      List.of(
          "left_shank_acc_x", "left_shank_gyro_y", "right_shank_gyro_y", "waist_gyro_z", "EMG_r");

  @Test
  void sweepsMakeAGridAndCanBeAimedAtOneRecipe() {
    List<Candidate> grid =
        SweepGrid.of(
            List.of("default", "light-ann"),
            List.of("light-ann:rate_hz=25"),
            List.of("unknown_below=0,0.5", "default:channels=[a,b],[c]"));

    assertThat(grid)
        .extracting(Candidate::name)
        .containsExactly(
            "default unknown_below=0 channels=[a,b]",
            "default unknown_below=0 channels=[c]",
            "default unknown_below=0.5 channels=[a,b]",
            "default unknown_below=0.5 channels=[c]",
            "light-ann unknown_below=0",
            "light-ann unknown_below=0.5");
    assertThat(grid.get(2).recipe().channels()).containsExactly("a", "b");
    assertThat(grid.get(2).recipe().unknownBelow()).isEqualTo(0.5);
    assertThat(grid.get(2).recipe().rateHz()).isZero();
    assertThat(grid.get(4).recipe().rateHz()).isEqualTo(25);
  }

  @Test
  void wrongSweepsAreRefused() {
    String many =
        IntStream.rangeClosed(1, 300)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(",", "rate_hz=", ""));
    Map.of(
            "rate_hz",
            "is written as in",
            "rate_hz=1,,2",
            "is written as in",
            "cnn:rate_hz=1",
            "is for recipe cnn",
            "speed=1,2",
            "speed",
            many,
            "the limit is 256")
        .forEach(
            (sweep, cause) ->
                assertThatThrownBy(
                        () -> SweepGrid.of(List.of("default"), List.of(), List.of(sweep)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }

  @Test
  void aSideKeepsTheChannelsThatHaveNoSide() {
    assertThat(
            subsets("default", List.of("gyroscope", "accelerometer+emg"), List.of("left", "both"))
                .stream()
                .map(candidate -> candidate.recipe().channels()))
        .containsExactly(
            List.of("left_shank_gyro_y", "waist_gyro_z"),
            List.of("left_shank_gyro_y", "right_shank_gyro_y", "waist_gyro_z"),
            List.of("left_shank_acc_x"),
            List.of("left_shank_acc_x", "EMG_r"));
  }

  @Test
  void aRecipeWithIntentsKeepsEveryChannelForItsGaitEvents() {
    Recipe recipe = subsets("lda", List.of("emg"), List.of()).get(0).recipe();
    assertThat(recipe.channels()).isEmpty();
    assertThat(recipe.tree().at("/intent_front_end/channels").toString()).isEqualTo("[\"EMG_r\"]");
  }

  @Test
  void anEmptySubsetIsRefused() {
    assertThatThrownBy(() -> subsets("default", List.of("goniometer"), List.of()))
        .hasMessageContaining("accelerometer, gyroscope, emg");
    assertThatThrownBy(() -> subsets("default", List.of("emg"), List.of("left")))
        .hasMessageContaining("on the left side");
  }

  private static List<Candidate> subsets(String recipe, List<String> sensors, List<String> sides) {
    return new ChannelSubsets(sensors, sides)
        .cross(SweepGrid.of(List.of(recipe), List.of(), List.of()), CHANNELS);
  }
}
