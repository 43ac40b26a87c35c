package io.kinestream.datasets.simulator;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/** The body at one moment. It is moved forwards in time, and reused. */
final class Pose {
  static final int RIGHT = 0;
  static final int LEFT = 1;

  /** By side and joint, in radians. */
  final double[][] angles = new double[2][Strides.JOINTS];

  /** The trunk's forward lean in radians, and the hips' height in metres above standing. */
  double lean;

  double height;

  /** The right leg's share of its stride, from 0 to 1. */
  double phase;

  /** From 0 at rest to 1 in steady gait. */
  double gait;

  /** From 0 to 1 and back while getting up or sitting down. */
  double rising;

  double impact;
  private final StepSchedule timeline;
  private int step;
  private int bout;

  Pose(StepSchedule timeline) {
    this.timeline = timeline;
  }

  void moveTo(double seconds) {
    step = timeline.stepAt(seconds, step);
    double strides = timeline.strides(seconds, step);
    phase = strides - Math.floor(strides);
    List<StepSchedule.Bout> bouts = timeline.bouts;
    while (bout + 1 < bouts.size() && progress(bout + 1, seconds) > 0) {
      bout++;
    }
    LocomotionMode to = bouts.get(bout).mode();
    LocomotionMode from = bouts.get(Math.max(0, bout - 1)).mode();
    double t = bout == 0 ? 1 : Math.min(1, progress(bout, seconds));
    double share = t * t * t * (10 + t * (6 * t - 15));
    Arrays.fill(angles[RIGHT], 0);
    Arrays.fill(angles[LEFT], 0);
    rising =
        from == LocomotionMode.SITTING || to == LocomotionMode.SITTING
            ? 4 * share * (1 - share)
            : 0;
    lean = Math.toRadians(28) * rising;
    height = 0;
    gait = 0;
    impact = 0;
    add(to, share, seconds);
    if (share < 1) {
      add(from, 1 - share, seconds);
    }
  }

  /**
   * How far the change into a bout has come, from 0 to 1. The body starts before the label does.
   */
  private double progress(int index, double seconds) {
    StepSchedule.Bout next = timeline.bouts.get(index);
    LocomotionMode before = timeline.bouts.get(index - 1).mode();
    double since = seconds - next.startSeconds();
    if (next.mode() == LocomotionMode.SITTING || before == LocomotionMode.SITTING) {
      return since / 1.8 + 0.5;
    }
    return next.mode().isGait() ? since / 0.8 + 0.65 : since / 0.8 + 0.25;
  }

  private void add(LocomotionMode mode, double share, double seconds) {
    Wearer wearer = timeline.wearer;
    // Two slow waves that never repeat together: no two strides are alike, and nobody is quite
    // still.
    double wander =
        FastMath.sin(0.9 * seconds + wearer.number)
            + FastMath.sin(2.3 * seconds + timeline.firstCircuit);
    for (int side = RIGHT; side <= LEFT; side++) {
      for (int joint = 0; joint < Strides.JOINTS; joint++) {
        double gain =
            wearer.gains[mode.code()][joint]
                * (side == LEFT ? wearer.asymmetry : 1)
                * (1 + 0.025 * wander);
        double degrees =
            Strides.mean(mode, joint)
                + wearer.offsets[mode.code()][joint]
                + 0.2 * wander * (joint + 1)
                + gain * Strides.swing(mode, joint, phase + 0.5 * side);
        angles[side][joint] += share * Math.toRadians(degrees);
      }
    }
    lean +=
        share
            * Math.toRadians(
                Strides.lean(mode) + wearer.offsets[mode.code()][Strides.THIGH] + 0.3 * wander);
    impact += share * wearer.vigour * Strides.impact(mode);
    if (mode.isGait()) {
      gait += share;
      height -=
          share
              * wearer.vigour
              * (0.014 + 0.008 * Strides.impact(mode))
              * FastMath.cos(4 * Math.PI * (phase - 0.05));
      lean += share * Math.toRadians(1.5) * FastMath.sin(4 * Math.PI * phase);
    } else if (mode == LocomotionMode.SITTING) {
      height -= share * 0.4;
    }
  }

  double shank(int side) {
    return angles[side][Strides.THIGH] - angles[side][Strides.KNEE];
  }
}
