package io.kinestream.models.methods.intent.lirnet;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.math.dl4j.Learner;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.MelSpectrogram;
import java.util.function.Function;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;

/** One thread's LIR-Net or ResNet, which takes the standardised rows of a {@link GaitFrontEnd}. */
final class LirNet implements Learner {
  private final GaitFrontEnd frontEnd;
  private final boolean modeSpecific;
  private final ComputationGraph graph;

  private LirNet(ImageLayers layers, GaitFrontEnd frontEnd, long seed) {
    Natives.prepareThread();
    this.frontEnd = frontEnd;
    modeSpecific = layers.modeSpecific();
    graph = new ComputationGraph(layers.build(frontEnd, seed));
  }

  static LirNet untrained(ImageLayers layers, GaitFrontEnd frontEnd, long seed) {
    LirNet network = new LirNet(layers, frontEnd, seed);
    Learner.requireTrainable(layers.size(frontEnd));
    network.graph.init();
    return network;
  }

  static LirNet trained(ImageLayers layers, GaitFrontEnd frontEnd, float[] parameters) {
    LirNet network = new LirNet(layers, frontEnd, 0);
    network.graph.init(Nd4j.create(parameters, new long[] {1, parameters.length}, 'c'), false);
    return network;
  }

  void setLearningRate(double rate) {
    graph.setLearningRate(rate);
  }

  @Override
  public double learn(INDArray inputs, INDArray targets) {
    return withParts(
        inputs,
        parts -> {
          graph.fit(new MultiDataSet(parts, new INDArray[] {targets}));
          double loss = graph.score();
          graph.clear();
          return loss;
        });
  }

  @Override
  public INDArray output(INDArray inputs) {
    return withParts(inputs, graph::outputSingle);
  }

  /** The first convolution's outputs, by example, kernel, band and frame. */
  float[] firstLayer(INDArray inputs) {
    return withParts(
        inputs,
        parts -> {
          try (INDArray ordered =
              requireNonNull(graph.feedForward(parts, false).get(LirNetLayers.FIRST_LAYER))
                  .dup('c')) {
            return ordered.data().asFloat();
          }
        });
  }

  @Override
  public float[] parameters() {
    return graph.params().data().asFloat();
  }

  private <T> T withParts(INDArray rows, Function<INDArray[], T> use) {
    MelSpectrogram image = LirNetLayers.image(frontEnd);
    int end = frontEnd.signalWidth();
    try (INDArray pixels = columns(rows, 0, end);
        INDArray modes = columns(rows, end, end + frontEnd.modes())) {
      INDArray images =
          pixels.reshape('c', rows.rows(), frontEnd.channels(), image.bands(), image.frames());
      return use.apply(modeSpecific ? new INDArray[] {images, modes} : new INDArray[] {images});
    }
  }

  private static INDArray columns(INDArray rows, int from, int to) {
    return rows.get(NDArrayIndex.all(), NDArrayIndex.interval(from, to)).dup('c');
  }
}
