package io.kinestream.models.methods.lightann;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.StageState;
import java.util.function.IntConsumer;

/**
 * A front end whose features rest on a fixed number of samples. It answers from the first full
 * window, which stands in for the earlier ones until they exist.
 */
interface WindowFrontEnd extends FrontEnd {
  /** The index, among the state's longs, of the number of rows held at the start of its floats. */
  int FILLED = 0;

  WindowShape shape();

  /** Writes the features of the {@link WindowShape#span()} rows that start at a row of samples. */
  void describe(float[] samples, int firstRow, float[] features, int offset);

  /**
   * Appends samples to the rows that the state holds. Whenever there are {@code capacity} rows, it
   * adds a window and then drops the oldest hop.
   *
   * @param fill writes the added window's features, given their offset in the windows' values
   */
  default void slide(
      StageState state, int capacity, Frames samples, Frames.Builder windows, IntConsumer fill) {
    float[] memory = state.floats();
    int channels = shape().channels();
    int hop = shape().hop();
    int filled = (int) state.longs()[FILLED];
    int row = 0;
    while (row < samples.count()) {
      int taken = Math.min(samples.count() - row, capacity - filled);
      System.arraycopy(
          samples.values(), row * channels, memory, filled * channels, taken * channels);
      row += taken;
      filled += taken;
      if (filled == capacity) {
        fill.accept(windows.add(samples, row - 1));
        filled -= hop;
        System.arraycopy(memory, hop * channels, memory, 0, filled * channels);
      }
    }
    state.longs()[FILLED] = filled;
  }

  @Override
  default double hopSeconds() {
    return shape().hop() / shape().rateHz();
  }
}
