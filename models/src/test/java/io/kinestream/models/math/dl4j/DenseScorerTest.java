package io.kinestream.models.math.dl4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.lossfunctions.LossFunctions.LossFunction;

class DenseScorerTest {
  private static final int INPUTS = 37;
  private static final StateGraph STATES =
      StateGraph.count(new int[] {0, 1, 2}, List.of("", "", ""), List.of(), 1);

  private final Random random = new Random(5);

  @ParameterizedTest
  @CsvSource({"RELU,SOFTMAX", "TANH,SOFTMAX", "TANH,SIGMOID"})
  void smallBatchesHaveTheScoresOfDl4j(Activation hidden, Activation last) {
    Scorer scorer = scorer(hidden, last);
    int most = ((DenseScorer) scorer).mostInJava();
    float[] features = noise(INPUTS * (most + 1), 1);

    try (Scorer.Session session = scorer.open();
        Scorer.Session dl4j = scorer.openReference()) {
      for (int rows : new int[] {1, 7, 4, 500, most + 1}) {
        assertThat(session.score(features, rows))
            .containsExactly(dl4j.score(features, rows), within(1e-4f));
      }
      assertThat(session.score(features, 7)).startsWith(session.score(features, 1));
    }
  }

  @Test
  void otherLayersAreLeftToDl4j() {
    assertThat(scorer(Activation.ELU, Activation.SOFTMAX)).isInstanceOf(NetworkScorer.class);
  }

  private Scorer scorer(Activation hidden, Activation last) {
    Architecture architecture =
        new Architecture(
            seed ->
                new NeuralNetConfiguration.Builder()
                    .list()
                    .layer(new DenseLayer.Builder().nIn(INPUTS).nOut(70).activation(hidden).build())
                    .layer(new DenseLayer.Builder().nIn(70).nOut(9).activation(hidden).build())
                    .layer(
                        new OutputLayer.Builder(LossFunction.MSE)
                            .nIn(9)
                            .nOut(3)
                            .activation(last)
                            .build())
                    .build(),
            UnaryOperator.identity());
    float[] parameters = noise((INPUTS + 1) * 70 + 71 * 9 + 10 * 3, 0.3f);
    Standardizer standardizer =
        Standardizer.fit(new Examples(INPUTS, noise(20 * INPUTS, 1), new int[20]));
    return architecture.scorer(Architecture.store(parameters, standardizer, STATES), INPUTS);
  }

  private float[] noise(int count, float size) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = size * (float) random.nextGaussian();
    }
    return values;
  }
}
