package io.kinestream.models.runtime.units;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Follows the unit of one stream's gyroscope. It has no resting norm to go by, so it is taken to be
 * in the model's unit until its values are impossible in that one.
 */
final class GyroscopeUnit {
  /** The units that are told apart. Stored state holds indexes into this list. */
  static final List<String> SYMBOLS = List.of("rad/s", "deg/s");

  /** A stroll in deg/s, and in rad/s more than two turns a second, which no limb keeps up. */
  static final double FAST = 15;

  private static final int RADIANS = 0;
  private static final int DEGREES = 1;

  /** In rad/s, a turn that an accelerometer could not lie still through. */
  private static final double TURNING = 0.35;

  /** In deg/s, too little turning for a wearer whose accelerometer is being shaken. */
  private static final double SLOW = 8;

  private static final double STILL_G = 0.02;
  private static final double MOVING_G = 0.15;

  /** The evidence that changes the unit. A fast block gives three, and any other kind one. */
  private static final int ENOUGH = 6;

  private final Block block = new Block();
  private int unit;
  private int evidence;

  GyroscopeUnit(int unit) {
    this.unit = unit;
  }

  int unit() {
    return unit;
  }

  /**
   * Makes the first judgement, from a stream's opening samples.
   *
   * @param spreadG how much the accelerometer in the same packets moved, or NaN
   */
  void start(Block opening, double spreadG) {
    if (opening.lasts(AccelerometerUnit.BLOCK_SECONDS) && against(opening, spreadG) > 0) {
      unit = other();
    }
  }

  /** Takes in a sample as it was sent. */
  void add(float x, float y, float z, double periodSeconds, double spreadG) {
    block.add(x, y, z, periodSeconds);
    if (block.lasts(AccelerometerUnit.BLOCK_SECONDS)) {
      int more = against(block, spreadG);
      evidence = more == 0 ? 0 : evidence + more;
      if (evidence >= ENOUGH) {
        set(other());
      }
      block.clear();
    }
  }

  void set(int known) {
    unit = known;
    evidence = 0;
  }

  private int other() {
    return unit == RADIANS ? DEGREES : RADIANS;
  }

  private int against(Block samples, double spreadG) {
    double norm = samples.meanNorm();
    if (unit == DEGREES) {
      return spreadG > MOVING_G && norm < SLOW ? 1 : 0;
    }
    // One wild sample raises the mean too, but raises the spread far more.
    if (norm > FAST && samples.spread() < 2 * norm) {
      return ENOUGH / 2;
    }
    return spreadG < STILL_G && norm > TURNING ? 1 : 0;
  }

  void write(DataOutput out) throws IOException {
    out.writeByte(unit);
    out.writeByte(evidence);
    block.write(out);
  }

  static GyroscopeUnit read(DataInput in) throws IOException {
    GyroscopeUnit state = new GyroscopeUnit(in.readByte());
    state.evidence = in.readByte();
    state.block.read(in);
    return state;
  }
}
