package io.kinestream.models.neural;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Finds every channel's median at once with a sorting network. It has no branch that depends on the
 * data, and on sensor noise mispredicted branches are most of what a selection algorithm costs.
 */
final class MedianNetwork {
  private final int length;
  private final int channels;

  /** Pairs of offsets of the rows to compare and exchange. */
  private final int[] exchanges;

  MedianNetwork(int length, int channels) {
    this.length = length;
    this.channels = channels;
    boolean[] needed = new boolean[length];
    needed[(length - 1) / 2] = true;
    needed[length / 2] = true;
    // Going backwards, keep only the comparisons that can reach the middle.
    Deque<int[]> kept = new ArrayDeque<>();
    List<int[]> all = mergeExchange(length);
    for (int i = all.size() - 1; i >= 0; i--) {
      int[] pair = all.get(i);
      if (needed[pair[0]] || needed[pair[1]]) {
        needed[pair[0]] = true;
        needed[pair[1]] = true;
        kept.addFirst(pair);
      }
    }
    exchanges = kept.stream().flatMapToInt(Arrays::stream).map(row -> row * channels).toArray();
  }

  /** The comparisons of Batcher's merge exchange sort. */
  private static List<int[]> mergeExchange(int length) {
    List<int[]> pairs = new ArrayList<>();
    int top = Integer.highestOneBit(length - 1);
    for (int bit = top; bit > 0; bit /= 2) {
      int distance = bit;
      int match = 0;
      for (int reach = top; reach >= bit; reach /= 2) {
        for (int i = 0; i + distance < length; i++) {
          if ((i & bit) == match) {
            pairs.add(new int[] {i, i + distance});
          }
        }
        distance = reach - bit;
        match = bit;
      }
    }
    return pairs;
  }

  /** An integer that orders as the value does. Integers have the cheaper minimum and maximum. */
  static int key(float value) {
    int bits = Float.floatToRawIntBits(value);
    return bits ^ ((bits >> 31) >>> 1);
  }

  static float value(int key) {
    return Float.intBitsToFloat(key ^ ((key >> 31) >>> 1));
  }

  /** Writes a median for each channel, given rows of keys, which it reorders. */
  void medians(int[] keys, float[] medians, int offset) {
    for (int i = 0; i < exchanges.length; i += 2) {
      int low = exchanges[i];
      int high = exchanges[i + 1];
      for (int channel = 0; channel < channels; channel++) {
        int a = keys[low + channel];
        int b = keys[high + channel];
        keys[low + channel] = Math.min(a, b);
        keys[high + channel] = Math.max(a, b);
      }
    }
    int lower = (length - 1) / 2 * channels;
    int upper = length / 2 * channels;
    for (int channel = 0; channel < channels; channel++) {
      medians[offset + channel] =
          0.5f * value(keys[lower + channel]) + 0.5f * value(keys[upper + channel]);
    }
  }
}
