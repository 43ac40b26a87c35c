package io.kinestream.models.runtime.units;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Notices an accelerometer that is slower than its rate says, as when an app writes the latest
 * reading again until the next one comes. Only movement shows it: a coarse sensor at rest repeats
 * itself too.
 */
final class HeldSamples {
  /** Fewer new readings a second than this blur a step. A 20 Hz sensor stays clear of it. */
  private static final double LEAST_HZ = 15;

  private static final double MOVING_G = 0.1;

  /** The moving blocks in a row that settle it. A single stall of a phone does not. */
  private static final int BLOCKS = 4;

  private float lastX;
  private float lastY;
  private float lastZ;
  private int samples;
  private int readings;
  private int slowBlocks;

  void add(float x, float y, float z) {
    samples++;
    readings += x != lastX || y != lastY || z != lastZ ? 1 : 0;
    lastX = x;
    lastY = y;
    lastZ = z;
  }

  /** Ends half a second, in which the sensor moved by this much. */
  void closeBlock(double spreadG) {
    if (spreadG > MOVING_G) {
      boolean slow =
          4 * readings <= 3 * samples && readings < LEAST_HZ * AccelerometerUnit.BLOCK_SECONDS;
      slowBlocks = slow ? Math.min(BLOCKS, slowBlocks + 1) : 0;
    }
    samples = 0;
    readings = 0;
  }

  boolean isSlow() {
    return slowBlocks == BLOCKS;
  }

  void write(DataOutput out) throws IOException {
    out.writeFloat(lastX);
    out.writeFloat(lastY);
    out.writeFloat(lastZ);
    out.writeInt(samples);
    out.writeInt(readings);
    out.writeByte(slowBlocks);
  }

  void read(DataInput in) throws IOException {
    lastX = in.readFloat();
    lastY = in.readFloat();
    lastZ = in.readFloat();
    samples = in.readInt();
    readings = in.readInt();
    slowBlocks = in.readByte();
  }
}
