package io.kinestream.models.math.dense;

import io.kinestream.models.math.simd.Simd;

/** One layer's weights and biases, laid out for multiplying. It is immutable. */
interface WeightMatrix {
  /** The most rows in one call, so that a weight comes from memory once for all of them. */
  int ROWS = 64;

  /** Rows are multiplied in groups of this many. */
  int ROW_GROUP = 4;

  /** Rows of outputs are padded to a multiple of this. */
  int PANEL = 32;

  /**
   * Takes a layer from DL4J's flat parameters: each output's weights in turn, and then the biases.
   */
  static WeightMatrix of(float[] parameters, int from, int inputs, int outputs) {
    return Simd.vectorOr(
        WeightMatrix.class,
        () -> new ScalarWeightMatrix(parameters, from, inputs, outputs),
        parameters,
        from,
        inputs,
        outputs);
  }

  static int padded(int outputs) {
    return (outputs + PANEL - 1) / PANEL * PANEL;
  }

  /**
   * Gives each output its bias, and then adds each input's share in turn. Both arrays have whole
   * groups of rows, and those from {@code rows} on may be overwritten.
   */
  void multiply(float[][] in, float[][] out, int rows);
}
