package io.kinestream.models.methods.lightann;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import java.util.function.Function;

/**
 * Nine statistics of each channel in consecutive windows, the oldest first. Each window is
 * described once. The state holds the newest window's samples, then a ring of past descriptions.
 */
final class StatisticsFrontEnd implements WindowFrontEnd {
  private static final int DESCRIBED = 1;

  private final WindowShape shape;
  private final WindowStatistics statistics;
  private final int size;
  private final int ringStart;
  private final int hopsPerWindow;
  private final int slots;

  StatisticsFrontEnd(WindowShape shape) {
    this.shape = shape;
    statistics = WindowStatistics.of(shape.length(), shape.channels());
    size = WindowStatistics.FEATURES * shape.channels();
    ringStart = shape.length() * shape.channels();
    hopsPerWindow = shape.length() / shape.hop();
    slots = (shape.count() - 1) * hopsPerWindow;
  }

  static StagePlan plan(Settings settings) {
    Function<Schema, WindowShape> shapes = WindowShape.read(settings, 3);
    return (earlier, weights) -> new StatisticsFrontEnd(shapes.apply(earlier.schema()));
  }

  @Override
  public WindowShape shape() {
    return shape;
  }

  @Override
  public int width() {
    return size * shape.count();
  }

  @Override
  public StageState start() {
    return StageState.of(ringStart + slots * size, 0, 2);
  }

  @Override
  public void describe(float[] samples, int firstRow, float[] features, int offset) {
    for (int window = 0; window < shape.count(); window++) {
      statistics.compute(
          samples,
          firstRow * shape.channels() + window * ringStart,
          features,
          offset + window * size);
    }
  }

  @Override
  public void push(StageState state, Frames samples, Frames.Builder windows) {
    slide(
        state,
        shape.length(),
        samples,
        windows,
        offset -> emit(state.floats(), state.longs()[DESCRIBED]++, windows.values(), offset));
  }

  private void emit(float[] memory, long described, float[] features, int offset) {
    int newest = offset + (shape.count() - 1) * size;
    statistics.compute(memory, 0, features, newest);
    if (slots == 0) {
      return;
    }
    if (described == 0) {
      for (int slot = 0; slot < slots; slot++) {
        System.arraycopy(features, newest, memory, ringStart + slot * size, size);
      }
    }
    int oldest = (int) (described % slots);
    for (int window = 0; window < shape.count() - 1; window++) {
      int slot = (oldest + window * hopsPerWindow) % slots;
      System.arraycopy(memory, ringStart + slot * size, features, offset + window * size, size);
    }
    System.arraycopy(features, newest, memory, ringStart + oldest * size, size);
  }
}
