package io.kinestream.models.runtime.guard;

import io.kinestream.models.math.simd.Simd;

/**
 * Takes values that are in range and not repeated into a {@link SignalGuard}'s memory, which starts
 * with each channel's last value, equal run and power. It is immutable.
 */
class OrdinaryValues {
  final float[] floor;
  final float[] ceiling;
  final int width;

  OrdinaryValues(float[] floor, float[] ceiling) {
    this.floor = floor;
    this.ceiling = ceiling;
    width = floor.length;
  }

  /** The fastest form that this JVM can run. */
  static OrdinaryValues between(float[] floor, float[] ceiling) {
    return Simd.vectorOr(
        OrdinaryValues.class, () -> new OrdinaryValues(floor, ceiling), floor, ceiling);
  }

  /**
   * Takes in some rows of several channels from one on, if it can do that at once and all their
   * values are ordinary. Returns the number of channels taken, which may be 0.
   */
  int passChannels(float[] memory, int first, float[] values, int from, int to) {
    return 0;
  }

  /**
   * Takes in a channel's values from a row on, and returns the row of the first that is repeated or
   * out of range. Going down one channel keeps all that it needs in registers.
   */
  final int pass(float[] memory, int c, float[] values, int from, int to) {
    float least = floor[c];
    float most = ceiling[c];
    float last = memory[c];
    float power = memory[2 * width + c];
    int row = from;
    for (int at = from * width + c; row < to; row++, at += width) {
      float value = values[at];
      if (!(value >= least && value <= most && value != last)) {
        break;
      }
      last = value;
      power += value * value;
    }
    if (row > from) {
      memory[c] = last;
      memory[width + c] = 0;
      memory[2 * width + c] = power;
    }
    return row;
  }
}
