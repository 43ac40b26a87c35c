package io.kinestream.models.methods.common.network;

import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.Weights;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.IUpdater;

/** The shape of a dense network from a window's features to the probability of each state. */
record StateNetwork(int inputs, int hidden, int states) {
  int parameterCount() {
    return (inputs + 1) * hidden + (hidden + 1) * states;
  }

  /** Small random weights, in DL4J's order: each layer's weights and then its biases. */
  float[] randomParameters(SplittableRandom random) {
    int secondLayer = (inputs + 1) * hidden;
    float[] parameters = new float[parameterCount()];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] =
          (float) (random.nextDouble(-1, 1) / Math.sqrt(i < secondLayer ? inputs : hidden));
    }
    return parameters;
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

  /** The scorer whose weights {@link Architecture#store} wrote. */
  Scorer scorer(Weights weights) {
    return new Architecture(
            seed -> layers(new org.nd4j.linalg.learning.config.NoOp()), UnaryOperator.identity())
        .scorer(weights, inputs);
  }

  private MultiLayerConfiguration layers(IUpdater updater) {
    return new NeuralNetConfiguration.Builder()
        .updater(updater)
        .list()
        .layer(
            new org.deeplearning4j.nn.conf.layers.DenseLayer.Builder()
                .nIn(inputs)
                .nOut(hidden)
                .activation(Activation.RELU)
                .build())
        .layer(
            new org.deeplearning4j.nn.conf.layers.OutputLayer.Builder()
                .nIn(hidden)
                .nOut(states)
                .activation(Activation.SOFTMAX)
                .build())
        .build();
  }
}
