package io.kinestream.models.methods.intent.lirnet;

import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.MelSpectrogram;
import io.kinestream.models.spi.plan.Settings;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.ElementWiseVertex;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.weights.WeightInit;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.lossfunctions.LossFunctions;

/**
 * ResNet18 (He et al. 2016), the paper's check on the design of LIR-Net. It starts from random
 * weights here, where the paper starts from those learnt on ImageNet.
 *
 * @param width the kernels of the first stage; each of the next three has twice as many
 */
public record ResNetLayers(int width, double learningRate, double l2) implements ImageLayers {
  private static final int STAGES = 4;
  private static final int BLOCKS_IN_A_STAGE = 2;

  public static ResNetLayers of(Settings settings) {
    return new ResNetLayers(
        settings.integer("width", 64, 1, 128),
        settings.number("learning_rate", 1e-3, 1e-8, 1),
        settings.number("l2", 1e-3, 0, 10));
  }

  @Override
  public boolean modeSpecific() {
    return false;
  }

  @Override
  public ComputationGraphConfiguration build(GaitFrontEnd frontEnd, long seed) {
    MelSpectrogram image = LirNetLayers.image(frontEnd);
    ComputationGraphConfiguration.GraphBuilder graph =
        new NeuralNetConfiguration.Builder()
            .seed(seed)
            .weightInit(WeightInit.RELU)
            .updater(new Adam(learningRate))
            .l2(l2)
            .convolutionMode(ConvolutionMode.Same)
            .graphBuilder()
            .addInputs("image")
            .setInputTypes(
                InputType.convolutional(image.bands(), image.frames(), frontEnd.channels()));
    String last = "pooling";
    graph.addLayer(
        last,
        new SubsamplingLayer.Builder(SubsamplingLayer.PoolingType.MAX)
            .kernelSize(3, 3)
            .stride(2, 2)
            .build(),
        relu(graph, convolution(graph, "stem", "image", 7, 2, width)));
    for (int block = 0; block < STAGES * BLOCKS_IN_A_STAGE; block++) {
      int kernels = width << (block / BLOCKS_IN_A_STAGE);
      int stride = block > 0 && block % BLOCKS_IN_A_STAGE == 0 ? 2 : 1;
      String name = "block" + block;
      String first = relu(graph, convolution(graph, name + "a", last, 3, stride, kernels));
      String second = convolution(graph, name + "b", first, 3, 1, kernels);
      String shortcut =
          stride == 1 ? last : convolution(graph, name + "shortcut", last, 1, stride, kernels);
      graph.addVertex(name, new ElementWiseVertex(ElementWiseVertex.Op.Add), second, shortcut);
      last = relu(graph, name);
    }
    return graph
        .addLayer("mean", new GlobalPoolingLayer.Builder(PoolingType.AVG).build(), last)
        .addLayer(
            "output",
            new OutputLayer.Builder(LossFunctions.LossFunction.MCXENT)
                .nOut(frontEnd.modes())
                .activation(Activation.SOFTMAX)
                .build(),
            "mean")
        .setOutputs("output")
        .build();
  }

  /** Adds a convolution with its batch normalisation, and returns the name of their output. */
  private static String convolution(
      ComputationGraphConfiguration.GraphBuilder graph,
      String name,
      String input,
      int size,
      int stride,
      int kernels) {
    graph
        .addLayer(
            name,
            new PaddedConvolution(
                new ConvolutionLayer.Builder(size, size)
                    .stride(stride, stride)
                    .nOut(kernels)
                    .hasBias(false)
                    .activation(Activation.IDENTITY)),
            input)
        .addLayer(
            name + "-norm",
            new BatchNormalization.Builder().activation(Activation.IDENTITY).build(),
            name);
    return name + "-norm";
  }

  private static String relu(ComputationGraphConfiguration.GraphBuilder graph, String input) {
    graph.addLayer(input + "-relu", new ActivationLayer(Activation.RELU), input);
    return input + "-relu";
  }
}
