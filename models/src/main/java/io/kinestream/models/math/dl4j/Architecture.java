package io.kinestream.models.math.dl4j;

import io.kinestream.models.math.dense.DenseNetwork;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * The layers of a network.
 *
 * @param layers gives a new configuration for a seed
 * @param shape turns a matrix with a row for each window into what the first layer takes
 */
public record Architecture(
    LongFunction<MultiLayerConfiguration> layers, UnaryOperator<INDArray> shape) {
  /** The name of the flattened weights in a model file. */
  public static final String PARAMETERS = "parameters";

  /** Dense layers need little memory for a window, so the fixed cost of a call is what counts. */
  private static final int DENSE_BATCH = 1024;

  /** A network with random weights. */
  public MultiLayerNetwork untrained(long seed) {
    Natives.prepareThread();
    MultiLayerConfiguration configuration = layers.apply(seed);
    Learner.requireTrainable(size(configuration));
    MultiLayerNetwork network = new MultiLayerNetwork(configuration);
    network.init();
    return network;
  }

  /** A network with random weights, for training on minibatches. */
  public Learner learner(long seed) {
    MultiLayerNetwork network = untrained(seed);
    return new Learner() {
      @Override
      public double learn(INDArray inputs, INDArray targets) {
        network.fit(shape.apply(inputs), targets);
        double loss = network.score();
        network.clear();
        return loss;
      }

      @Override
      public INDArray output(INDArray inputs) {
        return network.output(shape.apply(inputs));
      }

      @Override
      public float[] parameters() {
        return network.params().data().asFloat();
      }
    };
  }

  /** The network that {@link #store} wrote. */
  public MultiLayerNetwork trained(Weights weights) {
    Natives.prepareThread();
    float[] parameters = weights.floats(PARAMETERS);
    MultiLayerNetwork network = new MultiLayerNetwork(layers.apply(0));
    network.init(Nd4j.create(parameters, new long[] {1, parameters.length}, 'c'), false);
    return network;
  }

  /** The weights of a scorer, which {@link #scorer} loads. */
  public static Weights store(float[] parameters, Standardizer standardizer, StateGraph graph) {
    Weights.Builder weights = Weights.builder().put(PARAMETERS, parameters);
    standardizer.store(weights);
    graph.store(weights);
    return weights.build();
  }

  public Scorer scorer(Weights weights, int featureWidth) {
    Natives.prepareThread();
    MultiLayerConfiguration configuration = layers.apply(0);
    float[] parameters = weights.floats(PARAMETERS, size(configuration));
    Standardizer standardizer = Standardizer.of(weights, featureWidth);
    List<DenseNetwork.Layer> dense = DenseScorer.layersOf(configuration);
    NetworkScorer dl4j =
        new NetworkScorer(
            StateGraph.of(weights),
            standardizer,
            dense.isEmpty() ? Scorer.USUAL_BATCH : DENSE_BATCH,
            () -> {
              MultiLayerNetwork network = trained(weights);
              return input -> network.output(shape.apply(input));
            });
    return dense.isEmpty()
        ? dl4j
        : new DenseScorer(dl4j, new DenseNetwork(featureWidth, dense, parameters), standardizer);
  }

  private static long size(MultiLayerConfiguration configuration) {
    return configuration.getConfs().stream()
        .mapToLong(layer -> layer.getLayer().initializer().numParams(layer))
        .sum();
  }
}
