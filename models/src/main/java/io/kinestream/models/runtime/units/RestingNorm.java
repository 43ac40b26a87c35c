package io.kinestream.models.runtime.units;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.ChannelSpec;
import java.util.List;

/** Tallies what each second of a recorded three-axis sensor says of its unit. */
public final class RestingNorm {
  private static final List<String> SYMBOLS = AccelerometerUnit.SYMBOLS;

  /** No gyroscope reads as much in deg/s. */
  private static final double MAX_DEGREES = 2500;

  private final Block block = new Block();
  private final long[] nearOneG = new long[SYMBOLS.size()];
  private final long[] wearable = new long[SYMBOLS.size()];
  private long seconds;
  private long steady;
  private long fast;
  private long tooFast;
  private long resting;
  private double restingNorms;

  /** Adds a packet whose x, y and z are in these columns. */
  public void add(Packet packet, int[] columns) {
    float[] values = packet.values();
    for (int at = 0; at < values.length; at += packet.width()) {
      block.add(
          values[at + columns[0]],
          values[at + columns[1]],
          values[at + columns[2]],
          1 / packet.rateHz());
      if (block.lasts(1)) {
        close();
      }
    }
  }

  private void close() {
    seconds++;
    fast += block.meanNorm() > GyroscopeUnit.FAST ? 1 : 0;
    tooFast += block.meanNorm() > MAX_DEGREES ? 1 : 0;
    steady += block.steadyShare() > 0.6 ? 1 : 0;
    if (block.spread() < 0.05 * block.normOfMean()) {
      resting++;
      restingNorms += block.normOfMean();
    }
    int unit = AccelerometerUnit.fitting(block.meanNorm());
    if (unit != AccelerometerUnit.UNSTATED && block.steadyShare() > 0.35) {
      wearable[unit]++;
      nearOneG[unit] +=
          Math.abs(block.normOfMean() * AccelerometerUnit.inG(unit) - 1) < 0.4 ? 1 : 0;
    }
    block.clear();
  }

  /** The mean norm over the seconds at rest, which is 1 g in the sensor's unit; NaN with none. */
  public double atRest() {
    return restingNorms / resting;
  }

  long seconds() {
    return seconds;
  }

  /** The seconds that could be those of a worn accelerometer with gravity in a unit. */
  long secondsWithGravity(String unit) {
    return SYMBOLS.contains(unit) ? wearable[SYMBOLS.indexOf(unit)] : 0;
  }

  /**
   * As an accelerometer: its unit, counts if it rests at another norm, or empty without gravity.
   */
  public String accelerometerUnit() {
    for (int unit = 0; unit < nearOneG.length; unit++) {
      if (2 * nearOneG[unit] > seconds) {
        return SYMBOLS.get(unit);
      }
    }
    return 10 * steady > 8 * seconds && 2 * fast > seconds ? ChannelSpec.COUNTS : "";
  }

  /** As a gyroscope whose wearer moves at least now and then: its unit, or counts. */
  static String gyroscopeUnit(List<RestingNorm> recordings) {
    long all = recordings.stream().mapToLong(norm -> norm.seconds).sum();
    if (50 * recordings.stream().mapToLong(norm -> norm.tooFast).sum() > all) {
      return ChannelSpec.COUNTS;
    }
    return 50 * recordings.stream().mapToLong(norm -> norm.fast).sum() > all ? "deg/s" : "rad/s";
  }
}
