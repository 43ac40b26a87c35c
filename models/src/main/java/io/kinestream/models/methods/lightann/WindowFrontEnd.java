package io.kinestream.models.methods.lightann;

import io.kinestream.models.spi.FrontEnd;

/**
 * A front end whose features rest on a fixed number of samples. It answers from the first full
 * window, which stands in for the earlier ones until they exist.
 */
interface WindowFrontEnd extends FrontEnd {
  WindowShape shape();

  /** Writes the features of the {@link WindowShape#span()} rows that start at a row of samples. */
  void describe(float[] samples, int firstRow, float[] features, int offset);

  @Override
  default double hopSeconds() {
    return shape().hop() / shape().rateHz();
  }
}
