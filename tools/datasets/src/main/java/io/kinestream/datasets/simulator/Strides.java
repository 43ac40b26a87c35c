package io.kinestream.datasets.simulator;

import java.util.Arrays;

/**
 * A leg's angles in degrees over one stride of each mode, from heel contact to heel contact. The
 * curves are drawn by eye in the usual shapes of gait, not fitted to any data.
 */
final class Strides {
  /** The thigh's angle from vertical, forwards. */
  static final int THIGH = 0;

  static final int KNEE = 1;
  static final int ANKLE = 2;
  static final int JOINTS = 3;

  /** The share of a stride at which the toe leaves the ground. */
  static final double TOE_OFF = 0.6;

  private static final int POINTS = 256;

  /** By mode code and joint: the angle at each tenth of the stride, or one angle if at rest. */
  private static final double[][][] KEYS = {
    {{84}, {86}, {3}},
    {
      {22, 20, 12, 2, -8, -15, -11, 5, 20, 25},
      {3, 16, 15, 9, 6, 11, 36, 61, 53, 19},
      {0, -4, 3, 7, 10, 8, -11, -10, 0, 1}
    },
    {
      {40, 36, 22, 8, -4, -13, -10, 10, 32, 42},
      {24, 33, 26, 15, 7, 9, 31, 58, 59, 36},
      {9, 10, 13, 14, 14, 8, -14, -9, 6, 10}
    },
    {
      {17, 17, 12, 6, 1, -3, -1, 10, 19, 20},
      {3, 22, 27, 25, 26, 35, 57, 70, 52, 16},
      {-3, -8, 2, 8, 13, 15, 2, -4, 0, -1}
    },
    {
      {54, 47, 33, 20, 10, 3, 3, 24, 52, 60},
      {60, 55, 39, 25, 17, 14, 30, 73, 90, 72},
      {13, 17, 14, 11, 10, 4, -16, -4, 10, 12}
    },
    {
      {19, 17, 15, 14, 15, 20, 29, 38, 35, 25},
      {10, 21, 27, 30, 41, 63, 89, 88, 54, 19},
      {-21, 2, 13, 17, 23, 27, 11, -3, -14, -22}
    },
    {{0}, {3}, {2}}
  };

  /** By mode code: the length of a stride against one of level walking. */
  private static final double[] PACE = {1, 1, 1.07, 0.97, 1.22, 1.08, 1};

  /** By mode code: the trunk's forward lean in degrees, and the heel's impact in g. */
  private static final double[] LEAN = {-12, 3, 9, -1, 13, 2, 0};

  private static final double[] IMPACT = {0, 0.6, 0.35, 0.9, 0.25, 1.2, 0};

  private static final double[][][] CURVES = new double[KEYS.length][JOINTS][];
  private static final double[][] MEANS = new double[KEYS.length][JOINTS];

  static {
    for (int mode = 0; mode < KEYS.length; mode++) {
      for (int joint = 0; joint < JOINTS; joint++) {
        double[] keys = KEYS[mode][joint];
        double mean = Arrays.stream(keys).average().orElseThrow();
        MEANS[mode][joint] = mean;
        CURVES[mode][joint] = new double[POINTS];
        for (int point = 0; point < POINTS && keys.length > 1; point++) {
          double phase = point / (double) POINTS;
          // The shank's angular velocity dips sharply as the heel lands and as the toe leaves.
          double jolts = joint == KNEE ? jolt(phase - 0.015) + jolt(phase - TOE_OFF + 0.005) : 0;
          CURVES[mode][joint][point] = interpolate(keys, phase) - mean + 1.5 * jolts;
        }
      }
    }
  }

  private Strides() {}

  /** The periodic curve of lowest frequencies through an even number of equally spaced keys. */
  private static double interpolate(double[] keys, double phase) {
    double sum = 0;
    for (int key = 0; key < keys.length; key++) {
      double half = Math.PI * (phase - key / (double) keys.length);
      sum +=
          keys[key]
              * (Math.abs(half) < 1e-9
                  ? 1
                  : StrictMath.sin(keys.length * half) / (keys.length * StrictMath.tan(half)));
    }
    return sum;
  }

  private static double jolt(double phase) {
    double x = (phase - Math.rint(phase)) / 0.022;
    return x * StrictMath.exp(-x * x / 2);
  }

  static double mean(LocomotionMode mode, int joint) {
    return MEANS[mode.code()][joint];
  }

  /** The angle less its mean, by a cubic B-spline, whose second derivative is continuous. */
  static double swing(LocomotionMode mode, int joint, double phase) {
    double[] curve = CURVES[mode.code()][joint];
    double at = (phase + 1) * POINTS;
    int index = (int) at;
    double t = at - index;
    double u = 1 - t;
    return (u * u * u * curve[(index - 1) % POINTS]
            + (3 * t * t * (t - 2) + 4) * curve[index % POINTS]
            + (3 * u * u * (u - 2) + 4) * curve[(index + 1) % POINTS]
            + t * t * t * curve[(index + 2) % POINTS])
        / 6;
  }

  static double pace(LocomotionMode mode) {
    return PACE[mode.code()];
  }

  static double lean(LocomotionMode mode) {
    return LEAN[mode.code()];
  }

  static double impact(LocomotionMode mode) {
    return IMPACT[mode.code()];
  }
}
