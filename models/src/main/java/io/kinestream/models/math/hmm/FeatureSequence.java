package io.kinestream.models.math.hmm;

import io.kinestream.models.signal.Frames;
import java.util.Arrays;

/** A sequence of feature vectors, row after row. The values are never changed. */
public record FeatureSequence(int width, int count, float[] values) {
  /** A copy of the rows from {@code from} up to but excluding {@code to}. */
  public static FeatureSequence of(Frames frames, int from, int to) {
    int width = frames.width();
    return new FeatureSequence(
        width, to - from, Arrays.copyOfRange(frames.values(), from * width, to * width));
  }

  /** A copy of the columns from {@code from} up to but excluding {@code to}. */
  public FeatureSequence columns(int from, int to) {
    int kept = to - from;
    float[] part = new float[count * kept];
    for (int row = 0; row < count; row++) {
      System.arraycopy(values, row * width + from, part, row * kept, kept);
    }
    return new FeatureSequence(kept, count, part);
  }

  public float[] row(int row) {
    return Arrays.copyOfRange(values, row * width, (row + 1) * width);
  }
}
