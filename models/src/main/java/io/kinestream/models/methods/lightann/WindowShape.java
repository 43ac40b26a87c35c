package io.kinestream.models.methods.lightann;

import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.plan.Settings;
import java.util.function.Function;

/**
 * Consecutive windows, counted in samples. A window is a whole number of hops, so that what was
 * computed for it serves again when it has become the second newest.
 *
 * @param count how many consecutive windows a network sees at once
 */
record WindowShape(int channels, int length, int hop, int count, double rateHz) {
  private static final int MAX_LENGTH = 2048;
  private static final int MAX_VALUES = 1 << 20;

  /** Reads the settings that both front ends have. */
  static Function<Schema, WindowShape> read(Settings settings, int defaultCount) {
    double windowSeconds = settings.seconds("window", "50ms");
    int minSamples = settings.integer("min_samples", 10, 1, MAX_LENGTH);
    double hopSeconds = settings.seconds("hop", "50ms");
    int count = settings.integer("windows", defaultCount, 1, 64);
    return schema -> {
      int wanted = Math.max(minSamples, schema.samplesIn(windowSeconds));
      int hop = schema.samplesIn(hopSeconds);
      int length = (wanted + hop - 1) / hop * hop;
      if (length > MAX_LENGTH || (long) length * count * schema.width() > MAX_VALUES) {
        throw settings.refuse(
            "window",
            "and hop give "
                + count
                + " windows of "
                + length
                + " samples. The limits are "
                + MAX_LENGTH
                + " samples a window and "
                + MAX_VALUES
                + " values in all");
      }
      return new WindowShape(schema.width(), length, hop, count, schema.rateHz());
    };
  }

  /** The samples under all the windows. */
  int span() {
    return length * count;
  }
}
