package io.kinestream.models.methods.multiscale;

/** Cheap monotonic curves that give a feature's small and large values a similar say. */
final class Compression {
  /** A hundredth of a signal's deviation in training, squared. Less than this counts as still. */
  static final float VARIANCE_FLOOR = 1e-4f;

  private Compression() {}

  /** The base-2 logarithm of a floored variance, linear between powers of two. */
  static float level(float variance) {
    return (Float.floatToRawIntBits(variance + VARIANCE_FLOOR) - 0x3f800000) * 0x1p-23f;
  }

  /** The value itself near zero, and its signed square root far from it. */
  static float soften(float value) {
    return value / (float) Math.sqrt((float) Math.sqrt(1 + value * value));
  }

  /** A difference between two means, softened from a tenth of a deviation upwards. */
  static float contrast(float difference) {
    return soften(10 * difference);
  }

  /** One over a deviation, floored so that noise on a still sensor is not magnified. */
  static float perDeviation(float variance) {
    return 1 / (float) Math.sqrt(variance + 10 * VARIANCE_FLOOR);
  }
}
