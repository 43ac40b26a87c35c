package io.kinestream.models.math.dense;

import java.util.ArrayList;
import java.util.List;

/**
 * A trained network of dense layers, evaluated without DL4J. A window's result does not depend on
 * the windows beside it. It is immutable.
 */
public final class DenseNetwork {
  /** The rows that are evaluated together. */
  public static final int ROWS = WeightMatrix.ROWS;

  /** A layer's size, and what follows its sums. */
  public record Layer(int outputs, Nonlinearity nonlinearity) {}

  /** Writes one of the rows to evaluate into an array. */
  public interface Inputs {
    void write(int row, float[] into);
  }

  private final int inputs;
  private final int parameters;
  private final List<Layer> layers;
  private final List<WeightMatrix> matrices = new ArrayList<>();

  /** Copies the parameters, which are in DL4J's order. */
  public DenseNetwork(int inputs, List<Layer> layers, float[] parameters) {
    this.inputs = inputs;
    this.parameters = parameters.length;
    this.layers = List.copyOf(layers);
    int from = 0;
    int width = inputs;
    for (Layer layer : layers) {
      matrices.add(WeightMatrix.of(parameters, from, width, layer.outputs));
      from += (width + 1) * layer.outputs;
      width = layer.outputs;
    }
  }

  public int parameters() {
    return parameters;
  }

  /** Makes the buffers for one thread. */
  public Evaluator evaluator() {
    return new Evaluator();
  }

  /** Evaluates the network for one thread. */
  public final class Evaluator {
    /** The inputs, and each layer's outputs. Rows are made when a batch first needs them. */
    private final float[][][] values = new float[layers.size() + 1][WeightMatrix.ROWS][];

    private int rowsMade;

    private Evaluator() {}

    /** The last layer's outputs, row after row. */
    public float[] evaluate(int rows, Inputs source) {
      makeRows(Math.min(rows, WeightMatrix.ROWS));
      int outputs = layers.get(layers.size() - 1).outputs;
      float[] all = new float[rows * outputs];
      for (int first = 0; first < rows; first += WeightMatrix.ROWS) {
        int count = Math.min(WeightMatrix.ROWS, rows - first);
        for (int row = 0; row < count; row++) {
          source.write(first + row, values[0][row]);
        }
        for (int i = 0; i < layers.size(); i++) {
          matrices.get(i).multiply(values[i], values[i + 1], count);
          for (int row = 0; row < count; row++) {
            layers.get(i).nonlinearity.apply(values[i + 1][row], layers.get(i).outputs);
          }
        }
        for (int row = 0; row < count; row++) {
          System.arraycopy(values[layers.size()][row], 0, all, (first + row) * outputs, outputs);
        }
      }
      return all;
    }

    private void makeRows(int needed) {
      for (; rowsMade < needed || rowsMade % WeightMatrix.ROW_GROUP != 0; rowsMade++) {
        values[0][rowsMade] = new float[inputs];
        for (int i = 0; i < layers.size(); i++) {
          values[i + 1][rowsMade] = new float[WeightMatrix.padded(layers.get(i).outputs)];
        }
      }
    }
  }
}
