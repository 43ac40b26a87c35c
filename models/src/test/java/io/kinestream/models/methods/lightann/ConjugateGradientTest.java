package io.kinestream.models.methods.lightann;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Stages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ConjugateGradientTest {
  @Test
  void descendsRosenbrocksValleyToItsMinimum() {
    List<Double> values = new ArrayList<>();
    double[] best =
        new ConjugateGradient(
                (point, gradient) -> {
                  double valley = point[1] - point[0] * point[0];
                  gradient[0] = -400 * point[0] * valley - 2 * (1 - point[0]);
                  gradient[1] = 200 * valley;
                  return 100 * valley * valley + (1 - point[0]) * (1 - point[0]);
                })
            .minimise(new double[] {-1.2, 1}, 200, (iteration, value, point) -> values.add(value));
    assertThat(best).containsExactly(new double[] {1, 1}, within(1e-4));
    assertThat(values).isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void theCostOfZeroWeightsIsKnownAndItsGradientMatchesDifferences() {
    Stages none = new Stages(SimulatedSamples.schema(1, 100, "a", "b", "c"), Map.of());
    Stages stages = none.with(Role.FRONT_END, new RawFrontEnd(new WindowShape(1, 4, 4, 1, 100)));
    LightAnnPlan plan =
        (LightAnnPlan)
            requireNonNull(
                Recipes.load("light-ann").with("scorer.hidden=2").plans().get(Role.SCORER));
    Random random = new Random(1);
    int count = 1100;
    Examples examples =
        new Examples(
            4,
            SimulatedSamples.frames(4, count, 100, (row, channel) -> random.nextGaussian())
                .values(),
            random.ints(count, 0, 3).toArray());
    try (FullBatchCost cost =
        new FullBatchCost(plan.architecture(stages).untrained(1), examples, 3, 200)) {
      double[] gradient = new double[19];
      assertThat(cost.evaluate(new double[19], gradient)).isCloseTo(3 * Math.log(2), within(1e-4));
      double[] point = random.doubles(19, -1, 1).toArray();
      cost.evaluate(point, gradient);
      for (int i = 0; i < point.length; i++) {
        double[] moved = point.clone();
        moved[i] += 0.02;
        double above = cost.evaluate(moved, new double[19]);
        moved[i] -= 0.04;
        assertThat(gradient[i])
            .isCloseTo((above - cost.evaluate(moved, new double[19])) / 0.04, within(2e-3));
      }
    }
  }
}
