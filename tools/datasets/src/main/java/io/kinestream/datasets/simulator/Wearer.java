package io.kinestream.datasets.simulator;

import io.kinestream.models.InputException;
import java.util.SplittableRandom;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.RotationOrder;

/** What sets one simulated subject apart: cadence, range of motion, posture and sensor mounting. */
final class Wearer {
  static final int IMUS = 5;
  private static final int MODES = LocomotionMode.values().length;

  final int number;
  final double strideSeconds;

  /** By mode code and joint: how large the joint's swing is, and how many degrees it is shifted. */
  final double[][] gains = new double[MODES][Strides.JOINTS];

  final double[][] offsets = new double[MODES][Strides.JOINTS];

  /** How much larger the left leg's swing is than the right's. */
  final double asymmetry;

  /** How hard the heel lands and the trunk bounces. */
  final double vigour;

  final double muscleGain;

  /** Each IMU's rotation from its ideal place. */
  final double[][][] mountings = new double[IMUS][][];

  private final long seed;

  Wearer(long simulatorSeed, int number) {
    if (number < 1) {
      throw new InputException("Simulated subjects are numbered from 1, not " + number + ".");
    }
    this.number = number;
    seed = new SplittableRandom(simulatorSeed).nextLong() + 1_000_003L * number;
    SplittableRandom random = random(0, 0);
    strideSeconds = random.nextDouble(0.98, 1.24);
    asymmetry = random.nextDouble(0.95, 1.05);
    vigour = random.nextDouble(0.75, 1.25);
    muscleGain = random.nextDouble(0.6, 1.6);
    double amplitude = random.nextDouble(0.88, 1.12);
    for (int joint = 0; joint < Strides.JOINTS; joint++) {
      double posture = random.nextDouble(-2.5, 2.5);
      for (int mode = 0; mode < MODES; mode++) {
        gains[mode][joint] = amplitude * random.nextDouble(0.94, 1.06);
        offsets[mode][joint] = posture + random.nextDouble(-1.5, 1.5);
      }
    }
    for (int imu = 0; imu < IMUS; imu++) {
      mountings[imu] =
          new Rotation(
                  RotationOrder.XYZ,
                  RotationConvention.FRAME_TRANSFORM,
                  random.nextDouble(-0.2, 0.2),
                  random.nextDouble(-0.1, 0.1),
                  random.nextDouble(-0.1, 0.1))
              .getMatrix();
    }
  }

  /** Random numbers for one purpose within one circuit, which no other use disturbs. */
  SplittableRandom random(int circuit, int purpose) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + 1009L * circuit + purpose);
  }
}
