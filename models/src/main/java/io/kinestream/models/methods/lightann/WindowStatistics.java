package io.kinestream.models.methods.lightann;

import io.kinestream.models.math.simd.Simd;

/**
 * The nine features of equations 2 to 10, in their order, each for every channel: mean, median,
 * deviation, minimum, maximum, first value, last value, mean absolute deviation, waveform length.
 */
class WindowStatistics {
  static final int FEATURES = 9;

  final int length;
  final int channels;

  WindowStatistics(int length, int channels) {
    this.length = length;
    this.channels = channels;
  }

  /** The fastest form that this JVM can run. */
  static WindowStatistics of(int length, int channels) {
    return Simd.vectorOr(
        WindowStatistics.class, () -> new WindowStatistics(length, channels), length, channels);
  }

  /** Describes the window whose rows start at {@code from}. */
  void compute(float[] samples, int from, float[] features, int offset) {
    int[] keys = new int[length];
    int[] spare = new int[length];
    for (int channel = 0; channel < channels; channel++) {
      float first = samples[from + channel];
      float last = first;
      // Summing differences from the first value keeps the precision of a channel with an offset.
      float sum = 0;
      float path = 0;
      int min = Integer.MAX_VALUE;
      int max = Integer.MIN_VALUE;
      for (int row = 0; row < length; row++) {
        float value = samples[from + row * channels + channel];
        int key = Medians.key(value);
        keys[row] = key;
        min = Math.min(min, key);
        max = Math.max(max, key);
        sum += value - first;
        path += Math.abs(value - last);
        last = value;
      }
      float mean = first + sum / length;
      float squares = 0;
      float distances = 0;
      for (int row = 0; row < length; row++) {
        float difference = samples[from + row * channels + channel] - mean;
        squares += difference * difference;
        distances += Math.abs(difference);
      }
      int at = offset + channel;
      features[at] = mean;
      features[at + channels] = Medians.of(keys, spare, length, Medians.key(mean));
      features[at + 2 * channels] = (float) Math.sqrt(squares / length);
      features[at + 3 * channels] = Medians.value(min);
      features[at + 4 * channels] = Medians.value(max);
      features[at + 5 * channels] = first;
      features[at + 6 * channels] = last;
      features[at + 7 * channels] = distances / length;
      features[at + 8 * channels] = path;
    }
  }
}
