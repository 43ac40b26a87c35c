package io.kinestream.models.methods.imported;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;

/**
 * Gives the newest samples as they are, once a hop. The state is the window itself, in the order of
 * axes that the network takes, and how many of its samples are there.
 */
public record SampleWindows(Schema schema, int length, int hop, boolean timeFirst)
    implements FrontEnd {
  private static final int MAX_VALUES = 1 << 18;

  public SampleWindows {
    if (length < 1 || (long) length * schema.width() > MAX_VALUES) {
      throw new InputException(
          "A window has from one sample to "
              + MAX_VALUES
              + " values, and not "
              + length
              + " samples of "
              + schema.width()
              + " channels.");
    }
    if (hop < 1 || hop > length) {
      throw new InputException(
          "The hop must be from one sample to the window's " + length + ", not " + hop + ".");
    }
  }

  static StagePlan plan(Settings settings) {
    int length = settings.integer("samples", 128, 1, MAX_VALUES);
    int hop = settings.integer("hop_samples", 10, 1, MAX_VALUES);
    boolean timeFirst = settings.flag("time_first", false);
    return (earlier, weights) -> new SampleWindows(earlier.schema(), length, hop, timeFirst);
  }

  @Override
  public int width() {
    return length * schema.width();
  }

  @Override
  public double hopSeconds() {
    return hop / schema.rateHz();
  }

  @Override
  public StageState start() {
    return StageState.of(width(), 0, 1);
  }

  @Override
  public void push(StageState state, Frames samples, Frames.Builder windows) {
    float[] window = state.floats();
    int filled = (int) state.longs()[0];
    for (int row = 0; row < samples.count(); ) {
      int taken = Math.min(samples.count() - row, length - filled);
      put(samples.values(), row, taken, window, filled);
      row += taken;
      filled += taken;
      if (filled == length) {
        int offset = windows.add(samples, row - 1);
        System.arraycopy(window, 0, windows.values(), offset, window.length);
        // With channels first, this spills into the end of each channel, where the next hop goes.
        int dropped = timeFirst ? hop * schema.width() : hop;
        System.arraycopy(window, dropped, window, 0, window.length - dropped);
        filled -= hop;
      }
    }
    state.longs()[0] = filled;
  }

  private void put(float[] samples, int firstRow, int rows, float[] window, int place) {
    int channels = schema.width();
    if (timeFirst) {
      System.arraycopy(samples, firstRow * channels, window, place * channels, rows * channels);
      return;
    }
    for (int channel = 0; channel < channels; channel++) {
      int to = channel * length + place;
      for (int row = 0, from = firstRow * channels + channel; row < rows; row++, from += channels) {
        window[to + row] = samples[from];
      }
    }
  }
}
