package io.kinestream.models.methods.lightann;

import io.kinestream.models.spi.plan.Settings;
import java.util.List;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.conf.layers.recurrent.LastTimeStep;
import org.deeplearning4j.nn.conf.preprocessor.RnnToCnnPreProcessor;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.lossfunctions.LossFunctions;

/**
 * The layers of the four deep networks (sections 3.2 to 3.5): an optional convolution with pooling,
 * an optional LSTM over the windows, dense layers, and a softmax.
 *
 * @param kernels the convolution's kernels, or 0 for no convolution
 * @param padded whether the pooling may reach past the image's edge. The paper's may not, and so
 *     drops the last channel and the newest sample if their counts are even
 * @param memory the LSTM's units, or 0 for no LSTM
 * @param dropout the share of each dense layer's outputs that training drops
 */
record DeepLayers(
    int kernels,
    boolean padded,
    int memory,
    List<Integer> dense,
    Activation activation,
    double dropout) {
  private static final int KERNEL = 3;
  private static final int POOL_STRIDE = 2;

  static DeepLayers dnn(Settings settings) {
    return new DeepLayers(
        0, false, 0, dense(settings, 256, 128, 128, 64, 64, 32), Activation.TANH, 0);
  }

  static DeepLayers cnn(Settings settings) {
    return new DeepLayers(
        kernels(settings),
        padded(settings),
        0,
        dense(settings, 400, 500),
        Activation.RELU,
        dropout(settings));
  }

  static DeepLayers lstm(Settings settings) {
    return new DeepLayers(0, false, memory(settings), List.of(), Activation.RELU, 0);
  }

  static DeepLayers cnnLstm(Settings settings) {
    return new DeepLayers(
        kernels(settings),
        padded(settings),
        memory(settings),
        dense(settings, 400, 50),
        Activation.RELU,
        dropout(settings));
  }

  private static int kernels(Settings settings) {
    return settings.integer("kernels", 10, 1, 512);
  }

  private static boolean padded(Settings settings) {
    return settings.choice("pooling", "valid", "padded").equals("padded");
  }

  private static int memory(Settings settings) {
    return settings.integer("lstm_units", 64, 1, 2048);
  }

  private static List<Integer> dense(Settings settings, Integer... units) {
    return settings.integers("hidden", List.of(units), 1, 4096);
  }

  private static double dropout(Settings settings) {
    return settings.number("dropout", 0.3, 0, 0.9);
  }

  /** Adds the layers for a front end's features. */
  MultiLayerConfiguration build(
      NeuralNetConfiguration.Builder base, WindowFrontEnd frontEnd, int classes) {
    NeuralNetConfiguration.ListBuilder layers = base.list();
    WindowShape shape = frontEnd.shape();
    int step = frontEnd.width() / shape.count();
    // Without an LSTM, several windows are the planes of one image.
    int planes = memory > 0 ? 1 : shape.count();
    int height = frontEnd instanceof RawFrontEnd ? shape.channels() : WindowStatistics.FEATURES;
    int width = step / height;
    if (kernels > 0) {
      int[] kernel = {Math.min(KERNEL, height), Math.min(KERNEL, width)};
      int[] pool = {
        Math.min(KERNEL, height - kernel[0] + 1), Math.min(KERNEL, width - kernel[1] + 1)
      };
      layers.layer(
          new ConvolutionLayer.Builder(kernel)
              .nOut(kernels)
              .activation(Activation.IDENTITY)
              .build());
      layers.layer(
          new SubsamplingLayer.Builder(SubsamplingLayer.PoolingType.MAX)
              .kernelSize(pool)
              .stride(POOL_STRIDE, POOL_STRIDE)
              .convolutionMode(padded ? ConvolutionMode.Same : ConvolutionMode.Truncate)
              .build());
      // Tanh keeps order, so after the pooling it gives the same values for a quarter of the work.
      layers.layer(new ActivationLayer(Activation.TANH));
    }
    if (memory > 0) {
      layers.layer(
          new LastTimeStep(new LSTM.Builder().nOut(memory).activation(Activation.TANH).build()));
    }
    // DL4J drops a layer's inputs, is told the share to keep, and takes 0 for no dropout.
    double kept = 0;
    for (int units : dense) {
      layers.layer(
          new DenseLayer.Builder().nOut(units).activation(activation).dropOut(kept).build());
      kept = dropout > 0 ? 1 - dropout : 0;
    }
    layers.layer(
        new OutputLayer.Builder(LossFunctions.LossFunction.MCXENT)
            .nOut(classes)
            .activation(Activation.SOFTMAX)
            .dropOut(kept)
            .build());
    if (memory > 0 && kernels > 0) {
      layers.inputPreProcessor(0, new RnnToCnnPreProcessor(height, width, planes));
    }
    InputType flat =
        kernels > 0
            ? InputType.convolutionalFlat(height, width, planes)
            : InputType.feedForward(frontEnd.width());
    return layers
        .setInputType(memory > 0 ? InputType.recurrent(step, shape.count()) : flat)
        .build();
  }

  /** An LSTM takes windows as the last of three dimensions. */
  INDArray shape(INDArray rows, int windows) {
    return memory == 0
        ? rows
        : rows.reshape('c', rows.size(0), windows, rows.size(1) / windows).permute(0, 2, 1);
  }
}
