package io.kinestream.models.methods.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.methods.Circuit;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.train.TrainingSet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ContextBayesTest {
  private static final float[] THREE_TO_ONE = {(float) Math.log(0.6), (float) Math.log(0.2)};

  @Test
  void theOddsMultiplyWithEachSampleUntilTheyPassTheThreshold() {
    BeliefRule rule = new BeliefRule(0.95, 1, 100);
    double[] belief = {0.5, 0.5};
    for (int samples = 1; samples <= 3; samples++) {
      assertThat(rule.update(belief, THREE_TO_ONE, 0)).isZero();
      double odds = Math.pow(3, samples);
      assertThat(belief[0]).isCloseTo(odds / (odds + 1), within(1e-6));
      assertThat(rule.decides(belief[0], samples)).isEqualTo(samples == 3);
    }
    assertThat(rule.decides(0.5, 100)).isTrue();
  }

  /** Two rivals share the new evidence, so neither reaches the threshold before patience ends. */
  @Test
  void anAnswerThatTheSamplesContradictDoesNotStandUntilTheNextDecision() {
    assertThat(answerAfterAChange(Circuit.train(ContextBayes.RECIPE)).label()).isEqualTo(1);
    Decision held = answerAfterAChange(Circuit.train(ContextBayes.RECIPE, "decoder.doubt=0"));
    assertThat(held.label()).isZero();
    assertThat(held.confidence()).isGreaterThan(0.99);
  }

  private static Decision answerAfterAChange(Pipeline model) {
    double[][] logs = {{0, -9, -9, -9}, {-2, 0, -0.001, -9}};
    Frames scores =
        SimulatedSamples.frames(4, 6, 50, (row, label) -> logs[Math.min(row, 1)][label]);
    Decoder decoder = model.stages().decoder();
    StageState state = decoder.start();
    return IntStream.range(0, 6)
        .mapToObj(row -> decoder.decode(state, scores, row))
        .toList()
        .get(5);
  }

  @Test
  void aRevisedAnswerIsThePosteriorOfTheDoubtedDecision() {
    SequentialDecoder decoder = new SequentialDecoder(2, new BeliefRule(0.85, 1, 100), 0.5);
    double[][] chances = {{0.9, 0.1}, {0.25, 0.75}};
    Frames scores =
        SimulatedSamples.frames(2, 2, 50, (row, label) -> Math.log(chances[row][label]));
    StageState state = decoder.start();
    assertThat(decoder.decode(state, scores, 0).confidence()).isCloseTo(0.9, within(1e-6));
    // The prior is 0.7 to 0.3, and 0.175 to 0.225 after the sample.
    assertThat(decoder.decode(state, scores, 1).beliefs())
        .containsExactly(new float[] {0.4375f, 0.5625f}, within(1e-6f));
  }

  @Test
  void theContextsMassIsSpreadOverTheValidTransitions() {
    double[] prior = new double[4];
    ContextPrior.fill(prior, c -> c < 2, 0.6, 1);
    assertThat(prior).containsExactly(new double[] {0.4, 0.4, 0.1, 0.1}, within(1e-12));
    ContextPrior.fill(prior, c -> c == 0, 0.6, 2 / 3.0);
    assertThat(prior).containsExactly(new double[] {0.625, 0.125, 0.125, 0.125}, within(1e-12));
    ContextPrior.fill(prior, c -> false, 1, 1);
    assertThat(prior).containsOnly(0.25);
  }

  @Test
  void binsHoldEqualSharesAndValuesOutOfRangeHaveTheirOwn() {
    Frames values =
        new Frames(1, 8, new long[8], new short[8], new float[] {8, 1, 7, 2, 6, 3, 5, 4});
    Bins bins = Bins.fit(List.of(new Segment(new StreamId("a", "b"), values, new int[8])), 1, 4);
    assertThat(IntStream.rangeClosed(0, 9).map(value -> bins.of(0, value)))
        .containsExactly(0, 1, 1, 2, 2, 3, 3, 4, 4, 5);
  }

  @Test
  void smoothingLeavesNoBinEmpty() {
    assertThat(HistogramPlan.smooth(new double[] {0, 8, 0, 0}, 0.2))
        .containsExactly(new double[] {0.25, 0.45, 0.25, 0.05}, within(1e-12));
    assertThat(HistogramPlan.smooth(new double[2], 0.2)).containsExactly(0.5, 0.5);
  }

  @Test
  void thePapersSevenLabelsGetItsTableWhateverTrainingShows() {
    List<String> labels =
        List.of(
            "sit",
            "ramp_ascent",
            "ramp_descent",
            "stair_ascent",
            "stair_descent",
            "level_walking",
            "stand");
    assertThat(table(Circuit.train(Recipes.load(ContextBayes.RECIPE), labels, Progress.SILENT)))
        .hasSize(12)
        .contains(
            "sit>stand", "stand>sit", "level_walking>ramp_descent", "stair_ascent>level_walking")
        .doesNotContain("sit>ramp_ascent");
  }

  @Test
  void otherLabelsGetTheTableOfTrainingOrOfTheRecipe() {
    assertThat(table(Circuit.train(ContextBayes.RECIPE)))
        .containsExactlyInAnyOrder(
            "standing>walking",
            "walking>going_up",
            "going_up>walking",
            "walking>standing",
            "standing>sitting");
    assertThat(table(Circuit.train(ContextBayes.RECIPE, "transitions.valid={sitting: [walking]}")))
        .containsExactly("sitting>walking");
    assertThatThrownBy(
            () -> Circuit.train(ContextBayes.RECIPE, "transitions.valid={sitting: [flying]}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("transitions.valid names flying");
  }

  @Test
  void aChangeThatTheTableForbidsIsAnnouncedLaterButNotLost() {
    Pipeline model = Circuit.train(ContextBayes.RECIPE, "transitions.persistence=1s");
    assertThat(Circuit.recognize(model, List.of("standing", "sitting"), Transition.class))
        .singleElement()
        .satisfies(change -> assertThat(change.timeMicros()).isBetween(5_000_000L, 6_500_000L));
    assertThat(Circuit.recognize(model, List.of("sitting", "standing"), Transition.class))
        .singleElement()
        .satisfies(change -> assertThat(change.timeMicros()).isBetween(7_000_000L, 8_000_000L));
  }

  @Test
  void aHigherThresholdCostsSamplesAndContextSavesThem() {
    Pipeline model = Circuit.train(ContextBayes.RECIPE);
    DecisionTrials trials =
        new DecisionTrials(
            model.stages(),
            TrainingSet.align(
                List.of(Circuit.recording("unseen", Circuit.ROUND)),
                model.schema(),
                Progress.SILENT));
    assertThat(trials.changes()).isEqualTo(5);
    assertThat(trials.activities(0, 500, 1).samples()).isEqualTo(1);
    assertThat(trials.activities(0.99, 500, 1).samples()).isGreaterThan(2);
    assertThat(trials.activities(0.99, 500, 1).error()).isLessThan(0.05);
    DecisionTrials.Outcome without = trials.transitions(0.9, 0, 500, 1);
    DecisionTrials.Outcome with = trials.transitions(0.9, 0.7, 500, 1);
    List<Boolean> right = new ArrayList<>();
    trials.confuse(500, 1, (truth, answer) -> right.add(truth.equals(answer)));
    assertThat(right)
        .hasSize(500)
        .filteredOn(same -> !same)
        .hasSize((int) Math.round(500 * with.error()));
    assertThat(with.samples()).isLessThan(without.samples());
    assertThat(trials.transitions(0, 0.7, 500, 1).error())
        .isLessThan(trials.transitions(0, 0, 500, 1).error());
  }

  private static List<String> table(Pipeline model) {
    ValidTransitions valid = model.stages().get(Role.TRANSITIONS, ContextTransitions.class).valid();
    List<String> labels = model.schema().labels();
    return labels.stream()
        .flatMap(
            from ->
                labels.stream()
                    .filter(to -> valid.allows(labels.indexOf(from), labels.indexOf(to)))
                    .map(to -> from + ">" + to))
        .toList();
  }
}
