package io.kinestream.models.methods.lightann;

import io.kinestream.models.math.dl4j.Examples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * A dense network's mean cross-entropy over all examples, plus {@code l2 / 2n} times its squared
 * weights.
 */
final class FullBatchCost implements ConjugateGradient.Objective, AutoCloseable {
  /** The examples go through in parts, so that the activations stay in the cache. */
  private static final int PART = 1024;

  private final MultiLayerNetwork network;
  private final List<INDArray> inputs = new ArrayList<>();
  private final List<INDArray> targets = new ArrayList<>();
  private final int count;
  private final double[] penalties;

  FullBatchCost(MultiLayerNetwork network, Examples examples, int classes, double l2) {
    this.network = network;
    count = examples.count();
    for (int from = 0; from < count; from += PART) {
      Examples part = examples.rows(IntStream.range(from, Math.min(count, from + PART)).toArray());
      inputs.add(part.inputs());
      targets.add(part.targets(classes));
    }
    penalties = new double[(int) network.numParams()];
    int start = 0;
    for (int layer = 0; layer < network.getnLayers(); layer++) {
      // Each layer's weights come before its biases, which are not penalised.
      Arrays.fill(penalties, start, start + (int) network.getParam(layer + "_W").length(), l2);
      start += (int) network.getLayer(layer).numParams();
    }
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    double cost = 0;

    for (int i = 0; i < point.length; i++) {

      cost += penalties[i] * point[i] * point[i] / 2;
      gradient[i] = penalties[i] * point[i] / count;
    }
    moveTo(point);
    for (int part = 0; part < inputs.size(); part++) {
      network.setInput(inputs.get(part));
      network.setLabels(targets.get(part));
      network.computeGradientAndScore();
      // DL4J averages the score over the examples, and sums the gradient.
      cost += network.score() * inputs.get(part).rows();
      float[] sum = network.getFlattenedGradients().data().asFloat();
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] += (double) sum[i] / count;
      }
    }
    return cost / count;
  }

  /** The share of some examples that the network gets wrong with these weights. */
  double error(double[] point, Examples examples) {
    moveTo(point);
    return examples.error(network::output, PART);
  }

  static float[] floats(double[] point) {
    float[] parameters = new float[point.length];
    for (int i = 0; i < point.length; i++) {
      parameters[i] = (float) point[i];
    }
    return parameters;
  }

  private void moveTo(double[] point) {
    try (INDArray row = Nd4j.create(floats(point), new long[] {1, point.length}, 'c')) {
      network.setParams(row);
    }
  }

  @Override
  public void close() {
    network.clear();
    inputs.forEach(INDArray::close);
    targets.forEach(INDArray::close);
  }
}
