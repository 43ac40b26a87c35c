package io.kinestream.models.math.dl4j;

import io.kinestream.models.math.dense.DenseNetwork;
import io.kinestream.models.math.dense.Nonlinearity;
import io.kinestream.models.math.simd.Simd;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.FeedForwardLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.activations.impl.ActivationReLU;
import org.nd4j.linalg.activations.impl.ActivationSigmoid;
import org.nd4j.linalg.activations.impl.ActivationSoftmax;
import org.nd4j.linalg.activations.impl.ActivationTanH;

/**
 * Scores small batches of a dense network in Java, from DL4J's weights, because a DL4J call has a
 * fixed cost of many windows. Large batches go to DL4J.
 */
record DenseScorer(NetworkScorer dl4j, DenseNetwork network, Standardizer standardizer)
    implements Scorer {
  /** The multiplications in a batch above which DL4J's fixed cost is worth paying. */
  private static final int LARGE_BATCH = Simd.isOn() ? 250_000_000 : 2_000_000;

  private static final float MIN_SCORE = (float) Math.log(NetworkSession.MIN_PROBABILITY);
  private static final Map<IActivation, Nonlinearity> HIDDEN =
      Map.of(new ActivationReLU(), Nonlinearity.RELU, new ActivationTanH(), Nonlinearity.TANH);
  private static final Map<IActivation, Nonlinearity> LAST =
      Map.of(
          new ActivationSoftmax(), Nonlinearity.LOG_SOFTMAX,
          new ActivationSigmoid(), Nonlinearity.LOG_SIGMOID);

  /** A configuration's layers, or none unless they are all of the plain kinds. */
  static List<DenseNetwork.Layer> layersOf(MultiLayerConfiguration configuration) {
    List<DenseNetwork.Layer> layers = new ArrayList<>();
    for (NeuralNetConfiguration each : configuration.getConfs()) {
      Nonlinearity nonlinearity = null;
      if (each.getLayer() instanceof DenseLayer dense && dense.hasBias() && !dense.hasLayerNorm()) {
        nonlinearity = HIDDEN.get(dense.getActivationFn());
      } else if (each.getLayer() instanceof OutputLayer last && last.hasBias()) {
        nonlinearity = LAST.get(last.getActivationFn());
      }
      if (nonlinearity == null || !configuration.getInputPreProcessors().isEmpty()) {
        return List.of();
      }
      layers.add(
          new DenseNetwork.Layer(
              (int) ((FeedForwardLayer) each.getLayer()).getNOut(), nonlinearity));
    }
    return layers;
  }

  /** The most windows that are scored without DL4J. */
  int mostInJava() {
    return LARGE_BATCH / network.parameters();
  }

  @Override
  public StateGraph graph() {
    return dl4j.graph();
  }

  @Override
  public int largestBatch() {
    return dl4j.largestBatch();
  }

  /** In Java a call costs nothing, and windows are best scored while they are in the cache. */
  @Override
  public int windowsInCall(int batch) {
    return batch > mostInJava() ? batch : Math.min(batch, DenseNetwork.ROWS);
  }

  @Override
  public Session open() {
    return new BySize();
  }

  @Override
  public Session openReference() {
    return dl4j.open();
  }

  private final class BySize implements Session {
    private final DenseNetwork.Evaluator small = network.evaluator();
    private @Nullable Session large;

    @Override
    public float[] score(float[] features, int rows) {
      if (rows > mostInJava()) {
        large = large == null ? dl4j.open() : large;
        return large.score(features, rows);
      }
      float[] scores =
          small.evaluate(
              rows, (row, into) -> standardizer.apply(features, row * into.length, into));
      for (int i = 0; i < scores.length; i++) {
        scores[i] = scores[i] > MIN_SCORE ? scores[i] : MIN_SCORE;
      }
      return scores;
    }

    @Override
    public void close() {
      if (large != null) {
        large.close();
      }
    }
  }
}
