package io.kinestream.models.methods.motionunits;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.Activity;
import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.methods.Circuit;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.train.TrainingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotionUnitsTest {
  /** Standing and sitting have a unit each, and the two gaits five, of which they share two. */
  @ParameterizedTest
  @CsvSource({
    "single, false, 4, 4",
    "fixed, false, 24, 24",
    "partition, false, 12, 12",
    "shared, false, 12, 10",
    "shared, true, 16, 12"
  })
  void everyTopologyClassifiesBouts(String topology, boolean random, int states, int units) {
    Pipeline pipeline =
        Circuit.train(
            MotionUnits.RECIPE,
            "scorer.topology=" + topology,
            "scorer.random_states=" + random,
            "scorer.gaussians=2",
            "scorer.lda=0");
    UnitModel model = new UnitModel(pipeline.stages());
    assertThat(model.states()).isEqualTo(states);
    assertThat(model.units()).isEqualTo(units);
    assertThat(model.gaussians()).isBetween(units + 1, 2 * units);
    assertThat(bouts(pipeline))
        .hasSize(6)
        .allSatisfy(bout -> assertThat(model.classify(bout)).isEqualTo(bout.label()));
    for (double row : rowSums(pipeline.stages().scorer().graph())) {
      assertThat(row).isCloseTo(1, within(1e-5));
    }
  }

  @Test
  void theStreamNamesEachPhaseOfAStrideInTurnWithTheSwingAtItsPeak() {
    Pipeline model =
        Circuit.train(
            MotionUnits.RECIPE,
            "front_end.window=100ms",
            "front_end.hop=20ms",
            "scorer.gaussians=1");
    List<String> stride =
        Circuit.recognize(model, List.of("walking"), Activity.class)
            .subList(2 * Circuit.STRIDE_ROWS, 3 * Circuit.STRIDE_ROWS)
            .stream()
            .map(answer -> requireNonNull(answer.unit()))
            .toList();
    assertThat(stride.get(Circuit.SWING_PEAK)).contains("Sw");
    assertThat(
            String.join(
                " ", Collections.nCopies(2, String.join(" ", stride.stream().distinct().toList()))))
        .contains("walk-ISt-F walk-MSt-F walk-TSt-F walk-ISw-F walk-TSw-F");
  }

  @Test
  void aLabelThatTheDictionaryLacksGetsALeftRightModelAndANotice() {
    List<String> notices = new ArrayList<>();
    Progress listener =
        new Progress() {
          @Override
          public void notice(String message) {
            notices.add(message);
          }
        };
    List<String> activities = List.of("standing", "Shake it!");
    Pipeline model = Circuit.train(Recipes.load(MotionUnits.RECIPE), activities, listener);
    assertThat(notices).anyMatch(notice -> notice.contains("lacks [Shake it!]"));
    assertThat(new UnitModel(model.stages()).unitsOf(0))
        .containsExactly("shake_it_-I", "shake_it_-M", "shake_it_-T");
    assertThat(Circuit.accuracy(model, activities)).isGreaterThan(0.9);
  }

  @Test
  void aRunningMeanForgetsAConstantLevel() {
    FrontEnd frontEnd =
        Circuit.train(
                MotionUnits.RECIPE,
                "front_end.features=[mean:shank_acc_x]",
                "front_end.running_mean=500ms")
            .stages()
            .frontEnd();
    Schema schema = new Schema(Circuit.CHANNELS, 50, List.of("sitting"));
    Frames windows =
        frontEnd
            .windows(
                TrainingSet.align(
                        List.of(Circuit.recording("x", List.of("sitting"))),
                        schema,
                        Progress.SILENT)
                    .get(0))
            .frames();
    assertThat(windows.width()).isEqualTo(1);
    assertThat(windows.value(0, 0)).isGreaterThan(1);
    assertThat(windows.value(windows.count() - 1, 0)).isCloseTo(0, within(0.02f));
  }

  /** Two classes that differ along (1, 1), with far more noise in x than in y. */
  @Test
  void theDiscriminantIsFishers() {
    float[] values = {-3, -1, -3, 1, 3, -1, 3, 1, -2, 0, -2, 2, 4, 0, 4, 2};
    Discriminants lda =
        Discriminants.fit(
            List.of(new FeatureSequence(2, 8, values)),
            List.of(new int[] {0, 0, 0, 0, 1, 1, 1, 1}),
            5);
    assertThat(lda.outputs()).isEqualTo(1);
    double x = 9.05;
    double y = 1.05;
    double length = Math.sqrt(1 / x + 1 / y);
    assertThat(Math.abs((double) lda.axes()[0][0])).isCloseTo(1 / x / length, within(1e-4));
    assertThat((double) lda.axes()[1][0] / lda.axes()[0][0]).isCloseTo(x / y, within(1e-3));
  }

  private static List<UnitModel.Bout> bouts(Pipeline model) {
    return new UnitModel(model.stages())
        .bouts(
            TrainingSet.align(
                    List.of(Circuit.recording("unseen", Circuit.ROUND)),
                    model.schema(),
                    Progress.SILENT)
                .get(0));
  }

  private static double[] rowSums(StateGraph graph) {
    return IntStream.range(0, graph.size())
        .mapToDouble(
            from ->
                Arrays.stream(graph.transitions(), from * graph.size(), (from + 1) * graph.size())
                    .sum())
        .toArray();
  }
}
