package io.kinestream.models.math.dl4j;

import io.kinestream.models.InputException;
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
