package io.kinestream.models.methods.intent.linear;

/** A way to learn a linear score for each class. */
public interface LinearMethod {
  /**
   * Learns from standardised rows of at least two classes, numbered from 0 with none missing.
   *
   * @return for each class, a weight for each feature and then a bias
   */
  double[][] fit(double[][] rows, int[] classes, int classCount);

  /** Whether the method looks at the signal at all. */
  default boolean usesFeatures() {
    return true;
  }
}
