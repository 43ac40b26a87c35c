package io.kinestream.models.methods.lightann;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import java.util.function.Function;

/**
 * The samples of consecutive windows, the oldest first, each as an image with a row for each
 * channel. The state holds the samples under all the windows.
 */
record RawFrontEnd(WindowShape shape) implements WindowFrontEnd {
  private static final int STARTED = 1;

  static StagePlan plan(Settings settings) {
    Function<Schema, WindowShape> shapes = WindowShape.read(settings, 1);
    return (earlier, weights) -> new RawFrontEnd(shapes.apply(earlier.schema()));
  }

  @Override
  public int width() {
    return shape.span() * shape.channels();
  }

  @Override
  public StageState start() {
    StageState state = StageState.of(width(), 0, 2);
    state.longs()[FILLED] = (long) shape.span() - shape.length();
    return state;
  }

  @Override
  public void describe(float[] samples, int firstRow, float[] features, int offset) {
    int at = offset;
    for (int start = firstRow; start < firstRow + shape.span(); start += shape.length()) {
      for (int channel = 0; channel < shape.channels(); channel++) {
        for (int row = start; row < start + shape.length(); row++) {
          features[at++] = samples[row * shape.channels() + channel];
        }
      }
    }
  }

  @Override
  public void push(StageState state, Frames samples, Frames.Builder windows) {
    float[] memory = state.floats();
    slide(
        state,
        shape.span(),
        samples,
        windows,
        offset -> {
          if (state.longs()[STARTED] == 0) {
            state.longs()[STARTED] = 1;
            repeatNewestWindow(memory);
          }
          describe(memory, 0, windows.values(), offset);
        });
  }

  private void repeatNewestWindow(float[] memory) {
    int size = shape.length() * shape.channels();
    for (int at = 0; at < memory.length - size; at += size) {
      System.arraycopy(memory, memory.length - size, memory, at, size);
    }
  }
}
