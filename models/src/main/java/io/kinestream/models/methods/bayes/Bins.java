package io.kinestream.models.methods.bayes;

import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Weights;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * The bins of each feature. Bin 0 is below the range seen in training and the last bin is above it;
 * those between hold equal shares of the training data, as far as repeated values allow.
 *
 * @param edges for each feature, the lowest value of bin 1, of bin 2 and so on
 */
record Bins(float[][] edges) {
  private static final int MAX_SORTED = 50_000;

  static Bins fit(List<Segment> windows, int width, int inner) {
    long total = windows.stream().mapToLong(segment -> segment.frames().count()).sum();
    int stride = (int) (1 + total / MAX_SORTED);
    float[][] edges = new float[width][inner + 1];
    for (int feature = 0; feature < width; feature++) {
      float[] values = new float[(int) Math.max(1, (total + stride - 1) / stride)];
      int kept = 0;
      int row = 0;
      for (Segment segment : windows) {
        for (; row < segment.frames().count(); row += stride) {
          values[kept++] = segment.frames().value(row, feature);
        }
        row -= segment.frames().count();
      }
      Arrays.sort(values);
      for (int bin = 0; bin < inner; bin++) {
        edges[feature][bin] = values[(int) ((long) bin * values.length / inner)];
      }
      edges[feature][inner] = Math.nextUp(values[values.length - 1]);
    }
    return new Bins(edges);
  }

  static Bins of(Weights weights, int width, int inner) {
    float[] flat = weights.floats("edges", width * (inner + 1L));
    float[][] edges = new float[width][];
    Arrays.setAll(
        edges,
        feature -> Arrays.copyOfRange(flat, feature * (inner + 1), (feature + 1) * (inner + 1)));
    return new Bins(edges);
  }

  void store(Weights.Builder weights) {
    FloatBuffer flat = FloatBuffer.allocate(edges.length * edges[0].length);
    Arrays.stream(edges).forEach(flat::put);
    weights.put("edges", flat.array());
  }

  int width() {
    return edges.length;
  }

  /** The bins of one feature, the two outer ones included. */
  int count() {
    return edges[0].length + 1;
  }

  int of(int feature, float value) {
    float[] own = edges[feature];
    int low = 0;
    int high = own.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (own[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
