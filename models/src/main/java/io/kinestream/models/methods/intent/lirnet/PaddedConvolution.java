package io.kinestream.models.methods.intent.lirnet;

import java.lang.ref.Reference;
import java.nio.FloatBuffer;
import java.util.Collection;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.FloatPointer;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.params.ConvolutionParamInitializer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.shape.Shape;
import org.nd4j.linalg.factory.Nd4j;

/**
 * DL4J's convolution with the padding that it calls "same", and with the same weights and results.
 * It gathers the input's patches in Java, because ND4J's im2col takes two thirds of the time of
 * training on small images.
 */
final class PaddedConvolution extends ConvolutionLayer {
  private static final long serialVersionUID = 1;

  PaddedConvolution(ConvolutionLayer.Builder builder) {
    super(builder.convolutionMode(ConvolutionMode.Same));
  }

  @Override
  public Layer instantiate(
      NeuralNetConfiguration configuration,
      Collection<TrainingListener> listeners,
      int index,
      INDArray parameters,
      boolean initialize,
      DataType type) {
    Gathering layer = new Gathering(configuration, type);
    layer.setListeners(listeners);
    layer.setIndex(index);
    layer.setParamsViewArray(parameters);
    layer.setParamTable(initializer().init(configuration, parameters, initialize));
    layer.setConf(configuration);
    return layer;
  }

  private static final class Gathering
      extends org.deeplearning4j.nn.layers.convolution.ConvolutionLayer {
    private static final long serialVersionUID = 1;

    Gathering(NeuralNetConfiguration configuration, DataType type) {
      super(configuration, type);
    }

    /** Gives the outputs before their activation, and the patches, which the gradient needs too. */
    @Override
    protected Pair<INDArray, INDArray> preOutput(
        boolean training, boolean forBackprop, LayerWorkspaceMgr workspaces) {
      INDArray weights =
          getParamWithNoise(ConvolutionParamInitializer.WEIGHT_KEY, training, workspaces);
      int[] rows = sources(input.size(2), 0);
      int[] columns = sources(input.size(3), 1);
      long kernels = weights.size(0);
      long height = rows.length / weights.size(2);
      long width = columns.length / weights.size(3);
      long patchSize = weights.length() / kernels;
      INDArray patches =
          Nd4j.createUninitialized(
              DataType.FLOAT, new long[] {input.size(0) * height * width, patchSize}, 'c');
      INDArray ordered = input.dup('c');
      try {
        gather(content(ordered), rows, columns, content(patches));
      } finally {
        // A buffer does not keep its array's native memory alive.
        Reference.reachabilityFence(ordered);
      }
      INDArray sums =
          workspaces.createUninitialized(
              ArrayType.ACTIVATIONS, DataType.FLOAT, new long[] {patches.size(0), kernels}, 'f');
      patches.mmuli(weights.permute(3, 2, 1, 0).reshape('f', patchSize, kernels), sums);
      if (layerConf().hasBias()) {
        sums.addiRowVector(
            getParamWithNoise(ConvolutionParamInitializer.BIAS_KEY, training, workspaces));
      }
      return new Pair<>(
          Shape.newShapeNoCopy(sums, new long[] {width, height, input.size(0), kernels}, true)
              .permute(2, 3, 1, 0),
          patches);
    }

    /**
     * Along one axis, for each output and then each kernel cell, the input under it; -1 is padding.
     */
    private int[] sources(long length, int axis) {
      int kernel = layerConf().getKernelSize()[axis];
      int stride = layerConf().getStride()[axis];
      int outputs = (int) ((length + stride - 1) / stride);
      int padding = (int) Math.max(0, (outputs - 1L) * stride + kernel - length) / 2;
      return IntStream.range(0, outputs * kernel)
          .map(i -> i / kernel * stride + i % kernel - padding)
          .map(source -> source >= 0 && source < length ? source : -1)
          .toArray();
    }

    /** Writes a patch for each example and output pixel, by plane, kernel row and kernel column. */
    private void gather(FloatBuffer images, int[] rows, int[] columns, FloatBuffer patches) {
      int[] kernel = layerConf().getKernelSize();
      int planes = (int) input.size(1);
      int width = (int) input.size(3);
      int pixels = (int) input.size(2) * width;
      float[] image = new float[planes * pixels];
      float[] patch = new float[planes * kernel[0] * kernel[1]];
      int cells = kernel[0] * kernel[1];
      for (long example = 0; example < input.size(0); example++) {
        images.get(image);
        for (int top = 0; top < rows.length; top += kernel[0]) {
          for (int left = 0; left < columns.length; left += kernel[1]) {
            for (int cell = 0; cell < cells; cell++) {
              int row = rows[top + cell / kernel[1]];
              int column = columns[left + cell % kernel[1]];
              for (int plane = 0; plane < planes; plane++) {
                patch[plane * cells + cell] =
                    row < 0 || column < 0 ? 0 : image[plane * pixels + row * width + column];
              }
            }
            patches.put(patch);
          }
        }
      }
    }

    private static FloatBuffer content(INDArray array) {
      return new FloatPointer(array.data().addressPointer()).capacity(array.length()).asBuffer();
    }
  }
}
