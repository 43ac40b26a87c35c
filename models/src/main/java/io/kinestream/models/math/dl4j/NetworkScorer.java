package io.kinestream.models.math.dl4j;

import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Scores windows with a DL4J network. Each session builds its own, as one is not thread-safe. */
public final class NetworkScorer implements Scorer {
  private final StateGraph graph;
  private final int featureWidth;
  private final @Nullable Standardizer standardizer;
  private final int largestBatch;
  private final Supplier<UnaryOperator<INDArray>> networks;

  /**
   * Wraps a network.
   *
   * @param networks builds a function from a row of features for each window to a row of
   *     probabilities, one for each state. The function may overwrite its input, and must give a
   *     new array, which is closed once it has been read
   */
  public NetworkScorer(
      StateGraph graph, int featureWidth, Supplier<UnaryOperator<INDArray>> networks) {
    this.graph = graph;
    this.featureWidth = featureWidth;
    this.standardizer = null;
    this.largestBatch = USUAL_BATCH;
    this.networks = networks;
  }

  /**
   * Wraps a network whose features are standardised as they are copied in, which is nearly free.
   */
  public NetworkScorer(
      StateGraph graph,
      Standardizer standardizer,
      int largestBatch,
      Supplier<UnaryOperator<INDArray>> networks) {
    this.graph = graph;
    this.featureWidth = standardizer.width();
    this.standardizer = standardizer;
    this.largestBatch = largestBatch;
    this.networks = networks;
  }

  @Override
  public StateGraph graph() {
    return graph;
  }

  @Override
  public int largestBatch() {
    return largestBatch;
  }

  @Override
  public Session open() {
    Natives.prepareThread();
    return new NetworkSession(networks.get(), featureWidth, standardizer);
  }
}
