package io.kinestream.models.signal;

import java.util.stream.IntStream;

/**
 * A causal sixth-order Butterworth filter, as three second-order sections. Libraries' filters keep
 * their memory in objects. This one is immutable and keeps it in the caller's array, which is what
 * a stream's state stores.
 */
public final class LowPass {
  public static final int STATE_PER_CHANNEL = 6;
  private static final int SECTIONS = 3;
  private static final double[] DAMPINGS =
      IntStream.range(0, SECTIONS)
          .mapToDouble(section -> 2 * Math.cos(Math.PI * (2 * section + 1) / (4 * SECTIONS)))
          .toArray();

  // Each section is gain * (1 + 2/z + 1/z^2) / (1 + a1/z + a2/z^2), by the bilinear transform.
  private final double[] gain = new double[SECTIONS];
  private final double[] a1 = new double[SECTIONS];
  private final double[] a2 = new double[SECTIONS];

  public LowPass(double cutoffHz, double rateHz) {
    double k = Math.tan(Math.PI * cutoffHz / rateHz);
    for (int section = 0; section < SECTIONS; section++) {
      double damping = DAMPINGS[section];
      double a0 = 1 + damping * k + k * k;
      gain[section] = k * k / a0;
      a1[section] = 2 * (k * k - 1) / a0;
      a2[section] = (1 - damping * k + k * k) / a0;
    }
  }

  /** Sets a channel's state as if its input had always had this value. */
  public void settle(double[] state, int offset, double value) {
    for (int section = 0; section < SECTIONS; section++) {
      state[offset + 2 * section] = value * (1 - gain[section]);
      state[offset + 2 * section + 1] = value * (gain[section] - a2[section]);
    }
  }

  public double next(double[] state, int offset, double value) {
    double in = value;
    for (int section = 0; section < SECTIONS; section++) {
      int at = offset + 2 * section;
      double out = gain[section] * in + state[at];
      state[at] = 2 * gain[section] * in - a1[section] * out + state[at + 1];
      state[at + 1] = gain[section] * in - a2[section] * out;
      in = out;
    }
    return in;
  }
}
