package io.kinestream.datasets.devices;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Joins a device's blocks into runs at their true rate. A device samples a little faster or slower
 * than it was set to, so the samples are spread evenly between the stamps of its blocks.
 */
final class BlockPacketizer {
  /** A stamp may be a sample off, which over this long is a small error in the rate. */
  private static final long RUN_MICROS = 2_000_000;

  /** A block further than this share of its length from where it is due follows a hole. */
  private static final double MAX_DRIFT = 0.15;

  /** Evenly spaced samples. */
  record Run(long localMicros, double rateHz, float[] values) {}

  private final DeviceFile.Blocks blocks;
  private final FileDamage damage;
  private final int width;
  private final boolean nominal;
  private DeviceFile.@Nullable SampleBlock next;
  private DeviceFile.@Nullable SampleBlock ahead;
  private long takenUntilMicros = Long.MIN_VALUE;

  /** The true rate over the nominal one, as last measured. */
  private double pace = 1;

  BlockPacketizer(DeviceFile file, DeviceFile.Blocks blocks, FileDamage damage) {
    this.blocks = blocks;
    this.damage = damage;
    width = file.channels().size();
    nominal = file.keepsNominalRate();
  }

  @Nullable Run next() throws IOException {
    DeviceFile.SampleBlock first = next != null ? next : nextInOrder();
    if (first == null) {
      return null;
    }
    float[] values = first.values();
    DeviceFile.SampleBlock last = first;
    while ((next = nextInOrder()) != null && follows(last, next)) {
      long span = next.localMicros() - first.localMicros();
      if (!nominal) {
        pace = 1e6 * values.length / width / span / first.nominalHz();
      }
      if (span >= RUN_MICROS) {
        break;
      }
      last = next;
      values = Arrays.copyOf(values, values.length + last.values().length);
      System.arraycopy(
          last.values(), 0, values, values.length - last.values().length, last.values().length);
    }
    return new Run(first.localMicros(), Math.rint(1000 * pace * first.nominalHz()) / 1000, values);
  }

  private double lengthMicros(DeviceFile.SampleBlock block) {
    return 1e6 * block.values().length / width / block.nominalHz();
  }

  private boolean follows(DeviceFile.SampleBlock before, DeviceFile.SampleBlock block) {
    double error = block.localMicros() - before.localMicros() - lengthMicros(before);
    return block.nominalHz() == before.nominalHz()
        && Math.abs(error) <= (nominal ? 2 : MAX_DRIFT * lengthMicros(before));
  }

  /** Leaves out a block that goes back in time, or that leaps ahead of the one after it. */
  private DeviceFile.@Nullable SampleBlock nextInOrder() throws IOException {
    while (true) {
      DeviceFile.SampleBlock block = ahead != null ? ahead : blocks.next();
      if (block == null) {
        return null;
      }
      ahead = blocks.next();
      boolean leaps =
          ahead != null
              && ahead.localMicros() >= takenUntilMicros
              && ahead.localMicros() < block.localMicros();
      if (block.localMicros() >= takenUntilMicros && !leaps) {
        takenUntilMicros = block.localMicros() + Math.round(lengthMicros(block) / 2);
        return block;
      }
      damage.misplaced();
    }
  }
}
