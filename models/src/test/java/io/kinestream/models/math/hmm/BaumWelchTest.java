package io.kinestream.models.math.hmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stored numbers are from pomegranate 0.14.8, for the same model and sequences. */
class BaumWelchTest {
  private static final Hmm MODEL =
      new Hmm(
          new int[] {0, 1},
          new double[] {0.6, 0.4},
          new double[] {0.7, 0.3, 0.2, 0.8},
          new double[] {1, 1});
  private static final Mixtures MIXTURES =
      new Mixtures(
          List.of(
              List.of(gaussian(0.6, 0, 0, 1, 2), gaussian(0.4, 1, -1, 0.5f, 1)),
              List.of(gaussian(0.3, 2, 1, 1, 1), gaussian(0.7, 3, 2, 2, 0.5f))));
  private static final FeatureSequence FIRST =
      pairs(0.25f, -0.5f, 1, -1.25f, 2.5f, 1.5f, 3, 2.25f, 1.5f, 0.5f);
  private static final FeatureSequence SECOND = pairs(2, 1.75f, 0.5f, 0.25f, -0.75f, 1, 3.5f, 1);

  @Test
  void likelihoodsAndBestPathsAgreeWithPomegranate() {
    assertThat(MODEL.logLikelihood(MIXTURES, FIRST)).isCloseTo(-14.0472574682, within(1e-5));
    assertThat(MODEL.logLikelihood(MIXTURES, SECOND)).isCloseTo(-14.3017020908, within(1e-5));
    assertThat(MODEL.align(MIXTURES, FIRST)).containsExactly(0, 0, 1, 1, 1);
    assertThat(MODEL.align(MIXTURES, SECOND)).containsExactly(1, 0, 0, 1);
  }

  @Test
  void oneStepAgreesWithPomegranate() {
    HmmSet next =
        new BaumWelch(List.of(List.of(FIRST, SECOND)), 2, 1e-6)
            .step(new HmmSet(List.of(MODEL), MIXTURES))
            .set();
    assertThat(next.models().get(0).entry())
        .containsExactly(new double[] {0.5743252764, 0.4256747236}, within(1e-5));
    assertThat(next.models().get(0).moves())
        .containsExactly(
            new double[] {0.4986909642, 0.5013090358, 0.3145988001, 0.6854011999}, within(1e-5));
    double[][] expected = {
      {0.6059056811, 0.1810132136, 0.2962772004, 0.6872440981, 0.6762180032},
      {0.3940943189, 0.7486103421, -0.5952656351, 0.1934038722, 0.5206104008},
      {0.3813845544, 1.9675810324, 0.9843609782, 0.9565288771, 0.4182416534},
      {0.6186154456, 2.6674970833, 1.5937183070, 0.5930474628, 0.2769963300}
    };
    for (int g = 0; g < expected.length; g++) {
      Mixtures.Gaussian found = next.mixtures().get(g / 2).get(g % 2);
      assertThat(
              new double[] {
                found.weight(),
                found.mean()[0],
                found.mean()[1],
                found.variance()[0],
                found.variance()[1]
              })
          .containsExactly(expected[g], within(1e-5));
    }
  }

  @Test
  void theOnlyPathToTheExitCountsHoweverUnlikelyItIs() {
    Mixtures apart =
        new Mixtures(
            List.of(
                List.of(gaussian(1, 0, 0, 1, 1)),
                List.of(gaussian(1, 100, 0, 1, 1)),
                List.of(gaussian(1, 200, 0, 1, 1))));
    FeatureSequence zeros = pairs(0, 0, 0, 0, 0, 0);
    double onePath =
        -3 * Math.log(2 * Math.PI) - 100 * 100 / 2.0 - 200 * 200 / 2.0 + 2 * Math.log(0.5);
    assertThat(leftRight(0, 1, 2).logLikelihood(apart, zeros)).isCloseTo(onePath, within(0.01));
    BaumWelch.Step step =
        new BaumWelch(List.of(List.of(zeros)), 2, 0.01)
            .step(new HmmSet(List.of(leftRight(0, 1, 2)), apart));
    assertThat(step.visits().get(0)).containsExactly(new double[] {1, 1, 1}, within(1e-6));
    assertThat(step.set().models().get(0).moves()[1]).isGreaterThan(0.999);
  }

  @Test
  void statesWithOneMixturePoolTheirData() {
    List<Hmm> models = List.of(Hmm.fullyConnected(0, 1), Hmm.fullyConnected(0, 1));
    Mixtures pooled =
        new BaumWelch(List.of(List.of(pairs(1, 0)), List.of(pairs(2, 0, 6, 0))), 2, 1e-6)
            .step(new HmmSet(models, MIXTURES.select(new int[] {0})))
            .set()
            .mixtures();
    assertThat(pooled.get(0).stream().mapToDouble(part -> part.weight() * part.mean()[0]).sum())
        .isCloseTo(3, within(1e-3));
  }

  /** The data has a constant channel and bouts shorter than their model; one model has none. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void noStepBetweenSplitsLowersTheLikelihood(long seed) {
    Random random = new Random(seed);
    List<List<FeatureSequence>> data = List.of(ramps(random, 1), ramps(random, -1), List.of());
    List<Hmm> models = List.of(leftRight(0, 1, 2), leftRight(0, 3, 4), leftRight(5, 6, 7));
    List<List<int[]>> paths =
        data.stream()
            .map(
                own ->
                    own.stream()
                        .map(
                            rows ->
                                IntStream.range(0, rows.count())
                                    .map(row -> 3 * row / rows.count())
                                    .toArray())
                        .toList())
            .toList();
    List<Double> curve = new ArrayList<>();
    Progress listener =
        new Progress() {
          @Override
          public void curve(String name, int step, double value) {
            curve.add(value);
          }
        };
    BaumWelch trainer = new BaumWelch(data, 2, 0.01);
    HmmSet trained = trainer.train(trainer.start(models, paths), 3, 5, listener, "test").set();

    assertThat(curve).hasSize(15).allMatch(Double::isFinite);
    for (int step = 1; step < curve.size(); step++) {
      if (step % 5 != 0) {
        assertThat(curve.get(step)).isGreaterThanOrEqualTo(curve.get(step - 1) - 1e-6);
      }
    }
    assertThat(curve.get(14)).isGreaterThan(curve.get(0));
    assertThat(trained.mixtures().get(0)).hasSize(3);
    assertThat(trained.mixtures().get(5)).hasSize(1);
    for (Hmm model : trained.models()) {
      assertThat(model.logLikelihood(trained.mixtures(), pairs(1, 8))).isFinite();
    }
  }

  private static List<FeatureSequence> ramps(Random random, int sign) {
    List<FeatureSequence> bouts = new ArrayList<>();
    for (int length = 1; length < 50; length++) {
      float[] values = new float[2 * length];
      for (int row = 0; row < length; row++) {
        values[2 * row] = (float) (sign * 6.0 * row / length + random.nextGaussian());
        values[2 * row + 1] = 7;
      }
      bouts.add(pairs(values));
    }
    return bouts;
  }

  private static Hmm leftRight(int... mixtures) {
    return new Hmm(
        mixtures,
        new double[] {1, 0, 0},
        new double[] {0.5, 0.5, 0, 0, 0.5, 0.5, 0, 0, 1},
        new double[] {0, 0, 1});
  }

  private static FeatureSequence pairs(float... values) {
    return new FeatureSequence(2, values.length / 2, values);
  }

  private static Mixtures.Gaussian gaussian(
      double weight, float x, float y, float varianceX, float varianceY) {
    return new Mixtures.Gaussian(weight, new float[] {x, y}, new float[] {varianceX, varianceY});
  }
}
