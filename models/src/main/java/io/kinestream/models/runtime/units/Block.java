package io.kinestream.models.runtime.units;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Running sums over a short stretch of a three-axis sensor's samples. */
final class Block {
  /** Larger values are faults in any unit. */
  private static final double MAX_NORM = 1e6;

  private double x;
  private double y;
  private double z;
  private double norms;
  private double squares;
  private double weight;
  private double seconds;

  /**
   * Adds a sample and returns its norm. It leaves out a missing or absurd sample and the zeros of a
   * dropout, which say nothing of the unit, and returns NaN for them.
   */
  double add(double sampleX, double sampleY, double sampleZ, double periodSeconds) {
    double square = sampleX * sampleX + sampleY * sampleY + sampleZ * sampleZ;
    if (!(square > 0 && square < MAX_NORM * MAX_NORM)) {
      return Double.NaN;
    }
    double norm = Math.sqrt(square);
    x += sampleX;
    y += sampleY;
    z += sampleZ;
    norms += norm;
    squares += square;
    weight++;
    seconds += periodSeconds;
    return norm;
  }

  /** Whether its samples last this long, to within rounding. */
  boolean lasts(double wantedSeconds) {
    return seconds >= wantedSeconds - 1e-6;
  }

  boolean isEmpty() {
    return weight == 0;
  }

  /** The mean of the norms. With gravity it is 1 g at rest and more in motion, up to about 4 g. */
  double meanNorm() {
    return norms / weight;
  }

  /** The norm of the mean, which is near 1 g with gravity and near 0 without. */
  double normOfMean() {
    return Math.sqrt(x * x + y * y + z * z) / weight;
  }

  /** The share of the mean norm that keeps one direction, as gravity does and a stride does not. */
  double steadyShare() {
    return normOfMean() / meanNorm();
  }

  /** The root mean square distance of the samples from their mean. */
  double spread() {
    return Math.sqrt(Math.max(0, squares / weight - Math.pow(normOfMean(), 2)));
  }

  /** Moves a share of the way towards another block's means, as a moving average does. */
  void follow(Block other, double share) {
    double keep = isEmpty() ? 0 : 1 - share;
    double take = (1 - keep) / other.weight;
    x = keep * x + take * other.x;
    y = keep * y + take * other.y;
    z = keep * z + take * other.z;
    norms = keep * norms + take * other.norms;
    squares = keep * squares + take * other.squares;
    weight = 1;
  }

  void clear() {
    x = 0;
    y = 0;
    z = 0;
    norms = 0;
    squares = 0;
    weight = 0;
    seconds = 0;
  }

  void write(DataOutput out) throws IOException {
    for (double sum : new double[] {x, y, z, norms, squares, weight, seconds}) {
      out.writeDouble(sum);
    }
  }

  void read(DataInput in) throws IOException {
    x = in.readDouble();
    y = in.readDouble();
    z = in.readDouble();
    norms = in.readDouble();
    squares = in.readDouble();
    weight = in.readDouble();
    seconds = in.readDouble();
  }
}
