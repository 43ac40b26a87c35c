package io.kinestream.models.methods.motionunits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.math.hmm.Mixtures;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Stages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UnitClustersTest {
  /** The expected values are from SciPy's quad over the two densities. */
  @Test
  void theDivergenceIsJensenShannonsInBits() {
    List<Mixtures.Gaussian> twoPeaks = List.of(gaussian(0.25, -3, 1), gaussian(0.75, 0, 4));
    double[][] bits =
        UnitClusters.divergences(
            new Mixtures(
                List.of(
                    List.of(gaussian(1, 0, 1)),
                    List.of(gaussian(1, 2, 1)),
                    twoPeaks,
                    List.of(gaussian(1, 1000, 1)))),
            new Random(1));
    assertThat(bits[0]).containsExactly(new double[] {0, 0.4859, 0.2259, 1}, within(0.03));
    assertThat(bits[2][0]).isEqualTo(bits[0][2]);
  }

  @Test
  void sharesTheUnitsThatAreAlikeAndNamesTheOthersApart() {
    UnitClusters clusters =
        cluster(
            0.5, List.of("walk-ISt-F", "walk-TSw-F"), new float[] {0, 10}, new float[] {0.1f, 20});
    assertThat(clusters.merges())
        .singleElement()
        .satisfies(
            merge -> {
              assertThat(merge.left()).containsExactly(new UnitClusters.Use("level", "walk-ISt-F"));
              assertThat(merge.right())
                  .containsExactly(new UnitClusters.Use("Up hill", "walk-ISt-F"));
            });
    assertThat(UnitDictionary.parse(clusters.dictionary().toYaml(), "proposed").entries())
        .extracting(UnitDictionary.Entry::units, UnitDictionary.Entry::cyclic)
        .containsExactly(
            tuple(List.of("walk-ISt-F", "walk-TSw-F"), true),
            tuple(List.of("walk-ISt-F", "up_hill-TSw-F"), true));
  }

  @Test
  void keepsAnActivitysUnitsApartAndEveryActivityDistinct() {
    UnitClusters clusters = cluster(1, List.of("a", "b", "c"), new float[3], new float[3]);
    assertThat(clusters.dictionary().entries())
        .extracting(UnitDictionary.Entry::units)
        .containsExactly(List.of("a", "b", "c"), List.of("a", "b", "up_hill"));
  }

  /**
   * Two cyclic activities with the same names for their units, and a Gaussian of its own for each.
   */
  private static UnitClusters cluster(double limit, List<String> units, float[]... means) {
    List<List<Mixtures.Gaussian>> mixtures = new ArrayList<>();
    List<ActivityChain> chains = new ArrayList<>();
    for (float[] activity : means) {
      chains.add(
          ActivityChain.untrained(
              units,
              IntStream.range(mixtures.size(), mixtures.size() + units.size()).toArray(),
              true));
      for (float mean : activity) {
        mixtures.add(List.of(gaussian(1, mean, 1)));
      }
    }
    Stages stages = new Stages(SimulatedSamples.schema(1, 50, "level", "Up hill"), Map.of());
    stages =
        stages
            .with(
                Role.FRONT_END,
                Recipes.load("dnn").plans().get(Role.FRONT_END).load(stages, Weights.NONE))
            .with(
                Role.SCORER,
                new UnitScorer(chains, new double[4], null, new Mixtures(mixtures), 1));
    return new UnitClusters(new UnitModel(stages), limit, 1);
  }

  private static Mixtures.Gaussian gaussian(double weight, float mean, float variance) {
    return new Mixtures.Gaussian(weight, new float[] {mean}, new float[] {variance});
  }
}
