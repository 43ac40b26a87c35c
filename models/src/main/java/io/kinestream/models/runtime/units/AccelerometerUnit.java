package io.kinestream.models.runtime.units;

import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Units;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Follows the unit of one stream's accelerometer, and whether it feels gravity.
 *
 * <p>Whatever a wearer does, the mean norm over half a second stays between about 0.6 and 4 g. That
 * span is less than the factor of 9.8 between the closest two units, so it tells them apart.
 */
final class AccelerometerUnit {
  /** The units that are told apart. Stored state holds indexes into this list. */
  static final List<String> SYMBOLS = List.of("g", "m/s^2", "mg");

  static final int UNSTATED = -1;
  static final double BLOCK_SECONDS = 0.5;

  private static final double[] IN_G =
      SYMBOLS.stream().mapToDouble(symbol -> Units.factor(symbol, "g")).toArray();
  private static final int MILLI_G = SYMBOLS.indexOf("mg");
  private static final double LEAST_G = 0.55;
  private static final double MOST_G = 5.39;

  /** A norm below this for longer than a runner is in the air is a fall or a smaller unit. */
  private static final double FALLING_G = 0.33;

  private static final double FLIGHT_SECONDS = 0.3;

  /** Less than 1% of real two-second stretches with gravity are less steady than this. */
  private static final double STEADY_SHARE = 0.45;

  /** The blocks in a row that overturn what is trusted. No fall or impact lasts as long. */
  private static final int OVERTURNING_BLOCKS = 6;

  /** The blocks in a row with gravity after which it and the unit are trusted. */
  private static final int TRUSTING_BLOCKS = 4;

  private final Block block = new Block();
  private final Block recent = new Block();
  private final HeldSamples held = new HeldSamples();
  private boolean started;
  private int unit;
  private boolean trusted;
  private boolean withoutGravity;
  private boolean offScale;
  private boolean restedAtOneG;
  private int rival = UNSTATED;
  private int rivalBlocks;

  /** The latest blocks in a row with gravity, or minus those without. */
  private int gravityBlocks;

  private int flaggedBlocks;
  private double oddSeconds;
  private double spreadG = Double.NaN;

  /** The index of the unit in which a mean norm could be a wearer's, or {@link #UNSTATED}. */
  static int fitting(double meanNorm) {
    for (int unit = 0; unit < IN_G.length; unit++) {
      if (meanNorm * IN_G[unit] >= LEAST_G && meanNorm * IN_G[unit] < MOST_G) {
        return unit;
      }
    }
    return UNSTATED;
  }

  static double inG(int unit) {
    return IN_G[unit];
  }

  boolean isStarted() {
    return started;
  }

  int unit() {
    return unit;
  }

  /** How much the last whole block moved, in g; NaN before the first. */
  double spreadG() {
    return spreadG;
  }

  /** Makes the first judgement, from a stream's opening samples. */
  void start(Block opening, int stated) {
    started = true;
    unit = stated == UNSTATED ? Math.max(0, fitting(opening.meanNorm())) : stated;
    recent.follow(opening, 1);
    withoutGravity = !feelsGravity();
    judgeScale(opening, stated != UNSTATED);
  }

  /** Takes in a sample as it was sent, and returns the {@link Quality} bits that it deserves. */
  int add(float x, float y, float z, double periodSeconds, int stated) {
    if (stated != UNSTATED && stated != unit) {
      unit = stated;
      block.clear();
      recent.clear();
    }
    double normG = block.add(x, y, z, periodSeconds) * IN_G[unit];
    if (!Double.isNaN(normG)) {
      held.add(x, y, z);
      oddSeconds = normG < FALLING_G || normG > MOST_G ? oddSeconds + periodSeconds : 0;
      if (block.lasts(BLOCK_SECONDS)) {
        closeBlock(stated != UNSTATED);
      }
    }
    if (withoutGravity) {
      return Quality.NO_GRAVITY.bit();
    }
    if (offScale || flaggedBlocks > 0 || oddSeconds > FLIGHT_SECONDS) {
      return Quality.SCALE.bit();
    }
    return held.isSlow() ? Quality.LOW_RATE.bit() : 0;
  }

  private void closeBlock(boolean stated) {
    int fits = stated ? unit : fitting(block.meanNorm());
    boolean rivals = fits != unit && fits != UNSTATED;
    rivalBlocks = !rivals ? 0 : fits == rival ? rivalBlocks + 1 : 1;
    rival = fits;
    // What came before a possible change of unit would swamp the average, or vanish in it.
    recent.follow(block, rivalBlocks == 1 ? 1 : 0.25);
    flaggedBlocks = Math.max(0, flaggedBlocks - 1);
    if (rivalBlocks >= (trusted ? OVERTURNING_BLOCKS : 2) && recent.steadyShare() > STEADY_SHARE) {
      unit = rival;
      rivalBlocks = 0;
      restedAtOneG = false;
      // Windows still hold the samples that were converted wrongly.
      flaggedBlocks = OVERTURNING_BLOCKS;
    }
    judgeGravity();
    judgeScale(block, stated);
    held.closeBlock(spreadG);
    block.clear();
  }

  private boolean feelsGravity() {
    return recent.steadyShare() > STEADY_SHARE && recent.normOfMean() * IN_G[unit] > LEAST_G;
  }

  private void judgeGravity() {
    gravityBlocks =
        feelsGravity()
            ? Math.min(Math.max(gravityBlocks, 0) + 1, TRUSTING_BLOCKS)
            : Math.max(Math.min(gravityBlocks, 0) - 1, -2 * OVERTURNING_BLOCKS);
    if (gravityBlocks == TRUSTING_BLOCKS) {
      trusted = true;
      withoutGravity = false;
    } else if (-gravityBlocks > (trusted ? OVERTURNING_BLOCKS : 0)) {
      trusted = false;
      withoutGravity = true;
    }
  }

  /**
   * Raw counts can fall in a unit's span, as 2048 to the g does in mg's. They show by resting at
   * another norm than 1 g, and stay flagged until the sensor is seen at 1 g.
   */
  private void judgeScale(Block latest, boolean stated) {
    double normG = latest.meanNorm() * IN_G[unit];
    if (normG < FALLING_G || normG >= MOST_G) {
      flaggedBlocks = Math.max(flaggedBlocks, 1);
    }
    double steadyG = recent.normOfMean() * IN_G[unit];
    boolean resting = recent.spread() < 0.3 * recent.normOfMean();
    if (steadyG > 0.75 && steadyG < 1.3) {
      offScale = false;
      restedAtOneG = true;
    } else if (resting || (!stated && unit == MILLI_G && !restedAtOneG && steadyG > 1.7)) {
      offScale = true;
    }
    spreadG = latest.spread() * IN_G[unit];
  }

  void write(DataOutput out) throws IOException {
    block.write(out);
    recent.write(out);
    held.write(out);
    for (boolean flag : new boolean[] {started, trusted, withoutGravity, offScale, restedAtOneG}) {
      out.writeBoolean(flag);
    }
    out.writeByte(unit);
    out.writeByte(rival);
    out.writeInt(rivalBlocks);
    out.writeByte(gravityBlocks);
    out.writeByte(flaggedBlocks);
    out.writeDouble(oddSeconds);
    out.writeDouble(spreadG);
  }

  static AccelerometerUnit read(DataInput in) throws IOException {
    AccelerometerUnit state = new AccelerometerUnit();
    state.block.read(in);
    state.recent.read(in);
    state.held.read(in);
    state.started = in.readBoolean();
    state.trusted = in.readBoolean();
    state.withoutGravity = in.readBoolean();
    state.offScale = in.readBoolean();
    state.restedAtOneG = in.readBoolean();
    state.unit = in.readByte();
    state.rival = in.readByte();
    state.rivalBlocks = in.readInt();
    state.gravityBlocks = in.readByte();
    state.flaggedBlocks = in.readByte();
    state.oddSeconds = in.readDouble();
    state.spreadG = in.readDouble();
    return state;
  }
}
