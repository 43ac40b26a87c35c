package io.kinestream.models.math.dl4j;

import io.kinestream.models.InputException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Labelled feature vectors.
 *
 * @param features row after row
 */
public record Examples(int width, float[] features, int[] labels) {
  /** Keeps one set of examples, and its native copy, well within the command's default heap. */
  private static final long MAX_VALUES = 150_000_000;

  /** Zeros for the caller to fill. */
  public static Examples blank(int width, int count) {
    if ((long) width * count > MAX_VALUES) {
      throw new InputException(
          count
              + " examples of "
              + width
              + " features are more than "
              + MAX_VALUES
              + " numbers. Lower the scorer's max_examples, or use fewer channels or shorter windows.");
    }
    return new Examples(width, new float[width * count], new int[count]);
  }

  public int count() {
    return labels.length;
  }

  /** A copy of some rows. */
  public Examples rows(int[] rows) {
    Examples chosen = blank(width, rows.length);
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(features, rows[i] * width, chosen.features, i * width, width);
      chosen.labels[i] = labels[rows[i]];
    }
    return chosen;
  }

  /** A copy of at most so many rows, evenly spaced. */
  public Examples spread(int most) {
    int kept = Math.min(most, count());
    return rows(IntStream.range(0, kept).map(i -> (int) ((long) i * count() / kept)).toArray());
  }

  /** The share of the examples whose label is not a network's largest output. */
  public double error(UnaryOperator<INDArray> network, int batch) {
    int wrong = 0;
    for (int from = 0; from < count(); from += batch) {
      Examples some = rows(IntStream.range(from, Math.min(count(), from + batch)).toArray());
      try (INDArray inputs = some.inputs();
          INDArray outputs = network.apply(inputs)) {
        int[] answers = outputs.argMax(1).toIntVector();
        for (int i = 0; i < answers.length; i++) {
          wrong += answers[i] == some.labels[i] ? 0 : 1;
        }
      }
    }
    return (double) wrong / count();
  }

  /** The features as a matrix, which the caller closes. */
  public INDArray inputs() {
    return Nd4j.create(features, new long[] {count(), width}, 'c');
  }

  /** The labels as one-hot rows, which the caller closes. */
  public INDArray targets(int classes) {
    float[] targets = new float[count() * classes];
    for (int row = 0; row < count(); row++) {
      targets[row * classes + labels[row]] = 1;
    }
    return Nd4j.create(targets, new long[] {count(), classes}, 'c');
  }
}
