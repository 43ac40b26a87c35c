package io.kinestream.models.methods.common.network;

import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.Weights;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.IUpdater;

/** The shape of a dense network from a window's features to the probability of each state. */
record StateNetwork(int inputs, List<Integer> hidden, int states) {
  int parameterCount() {
    return IntStream.rangeClosed(0, hidden.size()).map(this::parametersOf).sum();
  }

  /** Small random weights, in DL4J's order: each layer's weights and then its biases. */
  float[] randomParameters(SplittableRandom random) {
    float[] parameters = new float[parameterCount()];
    int at = 0;
    for (int layer = 0; layer <= hidden.size(); layer++) {
      for (int left = parametersOf(layer); left > 0; left--) {
        parameters[at++] = (float) (random.nextDouble(-1, 1) / Math.sqrt(inputsOf(layer)));
      }
    }
    return parameters;
  }

  private int inputsOf(int layer) {
    return layer == 0 ? inputs : hidden.get(layer - 1);
  }

  private int parametersOf(int layer) {
    return (inputsOf(layer) + 1) * (layer < hidden.size() ? hidden.get(layer) : states);
  }

  /** The parameters after adding a multiple of a number to each state's log odds. */
  float[] shifted(float[] parameters, double[] logOdds, int times) {
    float[] shifted = parameters.clone();
    for (int state = 0; state < states; state++) {
      shifted[shifted.length - states + state] += (float) (times * logOdds[state]);
    }
    return shifted;
  }

  MultiLayerNetwork build(float[] parameters, IUpdater updater) {
    Natives.prepareThread();
    MultiLayerNetwork network = new MultiLayerNetwork(layers(updater));
    network.init(Nd4j.create(parameters, new long[] {1, parameters.length}, 'c'), false);
    return network;
  }

  /** A network's probabilities of each state, for each of some standardised windows. */
  static float[][] probabilities(MultiLayerNetwork network, List<float[]> windows) {
    if (windows.isEmpty()) {
      return new float[0][];
    }
    try (INDArray inputs = Nd4j.create(windows.toArray(float[][]::new));
        INDArray outputs = network.output(inputs)) {
      return outputs.toFloatMatrix();
    }
  }

  /** The scorer whose weights {@link Architecture#store} wrote. */
  Scorer scorer(Weights weights) {
    return new Architecture(
            seed -> layers(new org.nd4j.linalg.learning.config.NoOp()), UnaryOperator.identity())
        .scorer(weights, inputs);
  }

  private MultiLayerConfiguration layers(IUpdater updater) {
    NeuralNetConfiguration.ListBuilder layers =
        new NeuralNetConfiguration.Builder().updater(updater).list();
    for (int layer = 0; layer < hidden.size(); layer++) {
      layers.layer(
          new org.deeplearning4j.nn.conf.layers.DenseLayer.Builder()
              .nIn(inputsOf(layer))
              .nOut(hidden.get(layer))
              .activation(Activation.RELU)
              .build());
    }
    return layers
        .layer(
            new org.deeplearning4j.nn.conf.layers.OutputLayer.Builder()
                .nIn(inputsOf(hidden.size()))
                .nOut(states)
                .activation(Activation.SOFTMAX)
                .build())
        .build();
  }
}
