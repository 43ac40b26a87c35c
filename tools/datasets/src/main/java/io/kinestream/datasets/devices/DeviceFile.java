package io.kinestream.datasets.devices;

import java.io.Closeable;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A research device's file whose header has been read. */
interface DeviceFile {
  /** A channel, and the unit of its values in the blocks. */
  record Quantity(String channel, String unit) {
    /** A sensor's x, y and z. */
    static List<Quantity> axes(String sensor, String unit) {
      return Stream.of("_x", "_y", "_z").map(axis -> new Quantity(sensor + axis, unit)).toList();
    }
  }

  /**
   * Samples that a device stamped together.
   *
   * @param localMicros the first one's time on the device's clock, counted as if that were UTC
   * @param nominalHz the rate that the device was set to
   * @param values one sample after another, in the channels' units
   */
  record SampleBlock(long localMicros, double nominalHz, float[] values) {}

  /** One pass over a file's blocks. */
  interface Blocks extends Closeable {
    /** The next sound block, or null after the last. */
    @Nullable SampleBlock next() throws IOException;

    /** About how much has been read, from 0 to 1; 0 if that is not known. */
    double shareRead();
  }

  /** The format, in words. */
  String format();

  /** The make, model and serial number, as far as the file gives them. */
  String device();

  List<Quantity> channels();

  /** How far the device's clock is from UTC, if the file says. */
  default @Nullable ZoneOffset offset() {
    return null;
  }

  /** Whether the times are counted at the nominal rate, and so have no drift to measure. */
  default boolean keepsNominalRate() {
    return false;
  }

  Blocks open(FileDamage damage) throws IOException;
}
