package io.kinestream.models.network;

import io.kinestream.models.stage.Scorer;
import io.kinestream.models.stage.StateGraph;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Scores windows with a DL4J network. Each session builds its own, as one is not thread-safe. */
public final class NetworkScorer implements Scorer {
  private static final float MIN_PROBABILITY = 1e-12f;

  private final StateGraph graph;
  private final int featureWidth;
  private final Supplier<UnaryOperator<INDArray>> networks;

  /**
   * Wraps a network.
   *
   * @param networks builds a function from a row of features for each window to a row of
   *     probabilities, one for each state
   */
  public NetworkScorer(
      StateGraph graph, int featureWidth, Supplier<UnaryOperator<INDArray>> networks) {
    this.graph = graph;
    this.featureWidth = featureWidth;
    this.networks = networks;
  }

  @Override
  public StateGraph graph() {
    return graph;
  }

  @Override
  public Session open() {
    Natives.prepareThread();
    UnaryOperator<INDArray> network = networks.get();
    return (features, rows) -> {
      float[] scores;
      try (INDArray input =
              Nd4j.create(
                  Arrays.copyOf(features, rows * featureWidth),
                  new long[] {rows, featureWidth},
                  'c');
          INDArray output = network.apply(input);
          INDArray ordered = output.dup('c')) {
        scores = ordered.data().asFloat();
      }
      for (int i = 0; i < scores.length; i++) {
        scores[i] = (float) Math.log(scores[i] > MIN_PROBABILITY ? scores[i] : MIN_PROBABILITY);
      }
      return scores;
    };
  }
}
