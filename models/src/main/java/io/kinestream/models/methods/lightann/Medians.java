package io.kinestream.models.methods.lightann;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Finds medians by quickselect. A value's side of the pivot is added to an index rather than
 * branched on, because on sensor noise mispredicted branches are most of what selection costs.
 */
final class Medians {
  private Medians() {}

  /** An integer that orders as the value does. Integers are cheaper to compare without a branch. */
  static int key(float value) {
    int bits = Float.floatToRawIntBits(value);
    return bits ^ ((bits >> 31) >>> 1);
  }

  static float value(int key) {
    return Float.intBitsToFloat(key ^ ((key >> 31) >>> 1));
  }

  /**
   * The median of the first keys of an array. Both arrays are overwritten.
   *
   * @param guess a key that is likely to be near the median
   */
  static float of(int[] keys, int[] spare, int count, int guess) {
    int[] lower = keys;
    int[] higher = spare;
    int left = count;
    int first = (count - 1) / 2;
    int second = count / 2;
    long pivot = guess;
    while (true) {
      int below = 0;
      int above = 0;
      for (int i = 0; i < left; i++) {
        int key = lower[i];
        lower[below] = key;
        higher[above] = key;
        below += (int) ((key - pivot) >>> 63);
        above += (int) ((pivot - key) >>> 63);
      }
      int firstAbove = left - above;
      if (second < below) {
        left = below;
      } else if (first >= firstAbove) {
        int[] kept = higher;
        higher = lower;
        lower = kept;
        left = above;
        first -= firstAbove;
        second -= firstAbove;
      } else {
        int low = first < below ? greatest(lower, below) : (int) pivot;
        int high = second >= firstAbove ? least(higher, above) : (int) pivot;
        return 0.5f * value(low) + 0.5f * value(high);
      }
      if (second == 0 || first == left - 1) {
        float end = value(second == 0 ? least(lower, left) : greatest(lower, left));
        return 0.5f * end + 0.5f * end;
      }
      pivot = lower[left / 2];
    }
  }

  /**
   * Pairs of places to put in order one after the other, after which the middle one or two hold
   * what they would if sorted. It is Batcher's merge exchange, without the steps that only order
   * the rest.
   */
  static int[] network(int count) {
    List<int[]> steps = new ArrayList<>();
    int top = Integer.highestOneBit(count - 1);
    for (int bit = top; bit > 0; bit /= 2) {
      for (int span = 2 * top, distance = bit, side = 0; span > bit; side = bit) {
        for (int place = 0; place + distance < count; place++) {
          if ((place & bit) == side) {
            steps.add(new int[] {place, place + distance});
          }
        }
        span /= 2;
        distance = span - bit;
      }
    }
    BitSet needed = new BitSet();
    needed.set((count - 1) / 2, count / 2 + 1);
    ArrayDeque<int[]> kept = new ArrayDeque<>();
    for (int i = steps.size() - 1; i >= 0; i--) {
      int[] step = steps.get(i);
      if (needed.get(step[0]) || needed.get(step[1])) {
        needed.set(step[0]);
        needed.set(step[1]);
        kept.addFirst(step);
      }
    }
    return kept.stream().flatMapToInt(Arrays::stream).toArray();
  }

  private static int least(int[] keys, int count) {
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      least = Math.min(least, keys[i]);
    }
    return least;
  }

  private static int greatest(int[] keys, int count) {
    int greatest = Integer.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      greatest = Math.max(greatest, keys[i]);
    }
    return greatest;
  }
}
