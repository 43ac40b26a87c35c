package io.kinestream.evaluation.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.evaluation.metrics.Figure;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class PairedTestTest {
  private static final Offset<Double> CLOSE = Offset.offset(1e-8);

  @Test
  void agreesWithSciPyAndCorrectsByHolm() {
    List<PairedTest> tests =
        PairedTest.family(
            "base",
            Figure.LIVE_ACCURACY,
            new TreeMap<>(
                Map.of(
                    "a",
                    new double[] {0.02, 0.05, -0.01, 0.04, 0.03},
                    "b",
                    new double[] {0.01, -0.02, 0, 0.02, 0.01},
                    "c",
                    new double[] {0.03, 0.05, 0.04, 0.06, 0.02})));

    // From scipy.stats.ttest_1samp, and t.ppf(0.975, 4) * sem.
    assertThat(tests.stream().mapToDouble(PairedTest::p).toArray())
        .containsExactly(new double[] {0.06498591034, 0.58704963979, 0.00481267833}, CLOSE);
    assertThat(tests.stream().mapToDouble(PairedTest::halfWidth).toArray())
        .containsExactly(new double[] {0.02858525191, 0.01883076688, 0.01963243161}, CLOSE);
    assertThat(tests.stream().mapToDouble(PairedTest::pHolm).toArray())
        .containsExactly(new double[] {2 * 0.06498591034, 0.58704963979, 3 * 0.00481267833}, CLOSE);
  }

  @Test
  void equalRecipesDoNotDifferAndOneSubjectIsNoTest() {
    List<PairedTest> tests =
        PairedTest.family(
            "base",
            Figure.LIVE_ACCURACY,
            Map.of("same", new double[3], "lone", new double[] {0.2}));
    assertThat(tests).hasSize(1);
    assertThat(tests.get(0).pHolm()).isEqualTo(1);
  }
}
