package io.kinestream.models.math.dl4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class NetworkScorerTest {
  private static final StateGraph TWO_STATES =
      StateGraph.count(new int[] {0, 1}, List.of("", ""), List.of(), 1);

  @ParameterizedTest
  @ValueSource(chars = {'c', 'f'})
  void givesLogarithmsRowByRowWhateverTheOrderAndTheBatchSize(char order) {
    float[] features = new float[1200];
    for (int i = 0; i < features.length; i++) {
      features[i] = (float) Math.exp(-0.01 * i);
    }
    try (Scorer.Session session =
        new NetworkScorer(TWO_STATES, 2, () -> input -> input.dup(order)).open()) {
      for (int rows : new int[] {1, 3, 100, 2, 1, 64, 257, 600, 300}) {
        float[] scores = session.score(features, rows);
        assertThat(scores).hasSize(2 * rows);
        for (int i = 0; i < scores.length; i++) {
          assertThat(scores[i]).isCloseTo(-0.01f * i, within(1e-4f));
        }
      }
    }
  }

  @Test
  void nativeOperationsAreKeptFromTheCollector() {
    Natives.prepareThread();
    assertThat(Nd4j.getExecutioner()).isInstanceOf(RetainingExecutioner.class);
  }

  @Test
  void standardisesSilencesConstantFeaturesAndKeepsScoresFinite() {
    Standardizer standardizer =
        Standardizer.fit(new Examples(2, new float[] {1, 7, 5, 7}, new int[2]));
    try (Scorer.Session session =
        new NetworkScorer(TWO_STATES, standardizer, 256, () -> INDArray::dup).open()) {
      assertThat(session.score(new float[] {4, 99}, 1))
          .containsExactly(
              new float[] {(float) Math.log(0.5), (float) Math.log(1e-12)}, within(1e-4f));
    }
  }
}
