package io.kinestream.models.math.dl4j;

import io.kinestream.models.spi.Scorer;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Calls a network through one native input buffer, which grows to the largest batch. */
final class NetworkSession implements Scorer.Session {
  static final float MIN_PROBABILITY = 1e-12f;
  private static final int ROW_STEP = 32;

  private final UnaryOperator<INDArray> network;
  private final @Nullable Standardizer standardizer;
  private final float[] row;
  private final Map<Integer, INDArray> inputsByRows = new HashMap<>();
  private INDArray buffer;
  private FloatBuffer content;

  NetworkSession(UnaryOperator<INDArray> network, int width, @Nullable Standardizer standardizer) {
    this.network = network;
    this.standardizer = standardizer;
    row = new float[width];
    buffer = Nd4j.create(DataType.FLOAT, 2, width);
    content = contentOf(buffer);
  }

  @Override
  public float[] score(float[] features, int rows) {
    INDArray input = input(padded(rows));
    content.clear();
    if (standardizer == null) {
      content.put(features, 0, rows * row.length);
    } else {
      for (int i = 0; i < rows; i++) {
        standardizer.apply(features, i * row.length, row);
        content.put(row);
      }
    }
    INDArray output = network.apply(input);
    try (INDArray whole = output.isView() ? output.dup() : output) {
      return logarithms(whole, rows);
    }
  }

  /** ND4J keeps native tables for every shape that it has met, so large batches come in few. */
  private static int padded(int rows) {
    return rows <= Scorer.USUAL_BATCH ? rows : (rows + ROW_STEP - 1) / ROW_STEP * ROW_STEP;
  }

  private INDArray input(int rows) {
    if (rows > buffer.rows()) {
      close();
      buffer = Nd4j.create(DataType.FLOAT, Integer.highestOneBit(rows - 1) * 2L, row.length);
      content = contentOf(buffer);
    }
    return inputsByRows.computeIfAbsent(
        rows,
        count ->
            Nd4j.create(
                buffer.data(), new long[] {count, row.length}, new long[] {row.length, 1}, 0, 'c'));
  }

  /** Reads through the strides, as DL4J gives columns first and reordering natively is slow. */
  private static float[] logarithms(INDArray probabilities, int rows) {
    int states = probabilities.columns();
    int rowStride = probabilities.stride(0);
    int stateStride = probabilities.stride(1);
    FloatBuffer values = contentOf(probabilities);
    float[] scores = new float[rows * states];
    for (int r = 0; r < rows; r++) {
      for (int state = 0; state < states; state++) {
        float probability = values.get(r * rowStride + state * stateStride);
        scores[r * states + state] =
            (float) Math.log(probability > MIN_PROBABILITY ? probability : MIN_PROBABILITY);
      }
    }
    return scores;
  }

  private static FloatBuffer contentOf(INDArray array) {
    return new FloatPointer(array.data().addressPointer()).capacity(array.length()).asBuffer();
  }

  @Override
  public void close() {
    inputsByRows.clear();
    if (buffer.closeable()) {
      buffer.close();
    }
  }
}
