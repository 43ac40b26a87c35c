package io.kinestream.models.methods.everyday;

import io.kinestream.models.math.simd.Simd;

/**
 * The sums over each of a {@link BodyFrame}'s signals that describe its shape. Each array has a
 * place for each signal. One thread only.
 */
class SignalShapes {
  static final int BINS = 7;

  /** A value's bin is the whole part of it times the slope, plus the offset. */
  static final float BIN_SLOPE = 1.6f;

  static final float BIN_OFFSET = BINS / 2f;

  /** At least the signals, and a whole number of vectors of any width. */
  static final int PLACES = 16;

  final float[] cubes = new float[PLACES];
  final float[] fourths = new float[PLACES];

  // The squares and the cubes of the steps from each sample to the next.
  final float[] steps = new float[PLACES];
  final float[] stepCubes = new float[PLACES];

  // The sizes of the lowest value and of the highest, each 0 if none lies on its side of zero.
  final float[] depths = new float[PLACES];
  final float[] heights = new float[PLACES];

  /** For each bin, the values in it. */
  final float[][] counts = new float[BINS][PLACES];

  /** The fastest form that this JVM can run. */
  static SignalShapes create() {
    return Simd.vectorOr(SignalShapes.class, SignalShapes::new);
  }

  void measure(float[][] signals, int end) {
    for (int place = 0; place < signals.length; place++) {
      measure(signals[place], end, place);
    }
  }

  private void measure(float[] signal, int end, int place) {
    for (float[] bin : counts) {
      bin[place] = 0;
    }
    float cube = 0;
    float fourth = 0;
    float square = 0;
    float stepCube = 0;
    int low = 0;
    int high = 0;
    float previous = signal[BodyFrame.MARGIN];
    for (int t = BodyFrame.MARGIN; t < end; t++) {
      float value = signal[t];
      float step = value - previous;
      previous = value;
      cube += value * value * value;
      fourth += value * value * value * value;
      square += step * step;
      stepCube += step * step * step;
      // Of two negative floats the lower has the greater bits, so this needs no branch.
      int bits = Float.floatToRawIntBits(value);
      low = Math.max(low, bits ^ Integer.MIN_VALUE);
      high = Math.max(high, bits);
      counts[Math.max(0, Math.min(BINS - 1, (int) (BIN_SLOPE * value + BIN_OFFSET)))][place]++;
    }
    cubes[place] = cube;
    fourths[place] = fourth;
    steps[place] = square;
    stepCubes[place] = stepCube;
    depths[place] = Float.intBitsToFloat(low);
    heights[place] = Float.intBitsToFloat(high);
  }
}
