package io.kinestream.models.methods.intent.lirnet;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.MelSpectrogram;
import io.kinestream.models.spi.plan.Settings;
import java.util.List;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.MergeVertex;
import org.deeplearning4j.nn.conf.graph.PreprocessorVertex;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.DropoutLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.conf.preprocessor.CnnToFeedForwardPreProcessor;
import org.deeplearning4j.nn.weights.WeightInit;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.lossfunctions.LossFunctions;

/**
 * The layers of figure 2: convolutions of 5 by 5 with pooling, dropout, one dense layer and a
 * softmax. The mode-specific network's dense layer also gets the current activity.
 *
 * @param minPooled an axis is halved only if this many rows or columns are left
 */
public record LirNetLayers(
    List<Integer> kernels,
    int minPooled,
    int hidden,
    double dropout,
    double learningRate,
    double l2,
    boolean modeSpecific)
    implements ImageLayers {
  static final String FIRST_LAYER = "convolution0";
  static final int KERNEL = 5;

  public static LirNetLayers of(Settings settings) {
    List<Integer> kernels = settings.integers("kernels", List.of(16, 32), 1, 1024);
    if (kernels.isEmpty() || kernels.size() > 8) {
      throw settings.refuse("kernels", "must list 1 to 8 layers");
    }
    return new LirNetLayers(
        kernels,
        settings.integer("min_pooled", 1, 1, 64),
        settings.integer("hidden", 128, 1, 8192),
        settings.number("dropout", 0.5, 0, 0.9),
        settings.number("learning_rate", 1e-3, 1e-8, 1),
        settings.number("l2", 1e-3, 0, 10),
        settings.flag("mode_specific", false));
  }

  public static MelSpectrogram image(GaitFrontEnd frontEnd) {
    if (frontEnd.encoder() instanceof MelSpectrogram spectrogram) {
      return spectrogram;
    }
    throw new InputException(
        "The intent_scorers lir-net and resnet18 need an intent_front_end of type spectrogram.");
  }

  @Override
  public ComputationGraphConfiguration build(GaitFrontEnd frontEnd, long seed) {
    ComputationGraphConfiguration.GraphBuilder graph =
        new NeuralNetConfiguration.Builder()
            .seed(seed)
            .weightInit(WeightInit.XAVIER)
            .updater(new Adam(learningRate))
            .l2(l2)
            .graphBuilder()
            .addInputs("image");
    int height = image(frontEnd).bands();
    int width = image(frontEnd).frames();
    int planes = frontEnd.channels();
    String last = "image";
    for (int i = 0; i < kernels.size(); i++) {
      int[] pool = {height / 2 < minPooled ? 1 : 2, width / 2 < minPooled ? 1 : 2};
      graph.addLayer(
          "convolution" + i,
          new PaddedConvolution(
              new ConvolutionLayer.Builder(KERNEL, KERNEL)
                  .nIn(planes)
                  .nOut(kernels.get(i))
                  .activation(Activation.RELU)),
          last);
      last = "pooling" + i;
      graph.addLayer(
          last,
          new SubsamplingLayer.Builder(SubsamplingLayer.PoolingType.MAX)
              .kernelSize(pool)
              .stride(pool)
              .build(),
          "convolution" + i);
      height /= pool[0];
      width /= pool[1];
      planes = kernels.get(i);
    }
    graph.addVertex(
        "flat",
        new PreprocessorVertex(new CnnToFeedForwardPreProcessor(height, width, planes)),
        last);
    last = "flat";
    if (dropout > 0) {
      // Before the activity joins, which must never be dropped. DL4J is told the share to keep.
      graph.addLayer(
          "dropout",
          new DropoutLayer.Builder(1 - dropout).activation(Activation.IDENTITY).build(),
          last);
      last = "dropout";
    }
    if (modeSpecific) {
      graph.addInputs("mode").addVertex("joined", new MergeVertex(), last, "mode");
      last = "joined";
    }
    int inputs = height * width * planes + (modeSpecific ? frontEnd.modes() : 0);
    return graph
        .addLayer(
            "dense",
            new DenseLayer.Builder().nIn(inputs).nOut(hidden).activation(Activation.RELU).build(),
            last)
        .addLayer(
            "output",
            new OutputLayer.Builder(LossFunctions.LossFunction.MCXENT)
                .nIn(hidden)
                .nOut(frontEnd.modes())
                .activation(Activation.SOFTMAX)
                .build(),
            "dense")
        .setOutputs("output")
        .build();
  }
}
