package io.kinestream.models.runtime.align;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Binary;
import io.kinestream.models.signal.Frames;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * A packet reduced to the model's channels.
 *
 * @param columns the model's columns that it carries, ascending; equal columns mean one sensor
 * @param values row after row of those columns
 * @param quality each row's bits, or none if no row has any
 */
record Piece(Packet packet, int[] columns, float[] values, short[] quality) {
  Piece(Packet packet, int[] columns, float[] values) {
    this(packet, columns, values, Frames.NONE.quality());
  }

  /** The bits of the rows from one on. */
  short[] qualityFrom(int row) {
    if (quality.length == 0) {
      return new short[rows() - row];
    }
    return row == 0 ? quality : Arrays.copyOfRange(quality, row, quality.length);
  }

  long start() {
    return packet.timeMicros();
  }

  long end() {
    return packet.timeOf(rows());
  }

  long durationMicros() {
    return end() - start();
  }

  int rows() {
    return packet.rows();
  }

  double periodMicros() {
    return 1e6 / packet.rateHz();
  }

  boolean rowEquals(int row, float[] other) {
    int width = columns.length;
    return Arrays.equals(values, row * width, (row + 1) * width, other, 0, width);
  }

  /** Tells a packet sent again from another packet with the same time. */
  int fingerprint() {
    int hash = Long.hashCode(start());
    for (int i = 0; i < columns.length; i++) {
      hash = 31 * hash + Float.floatToIntBits(values[i]);
    }
    return hash;
  }

  /** Whether a span is a whole number of sample periods, as it is between clean stamps. */
  boolean isOnGrid(long micros) {
    double period = periodMicros();
    return Math.abs(micros - Math.rint(micros / period) * period) <= Math.min(1000, period / 8);
  }

  /** Whether the step from the previous stamp is what milliseconds or seconds would give. */
  boolean stepsTooLittleFrom(long previousStamp) {
    long step = start() - previousStamp;
    return step > 0
        && step < durationMicros() / 100
        && (step < periodMicros() / 2 || !isOnGrid(step));
  }

  /** Whether the step from the previous stamp is what nanoseconds would give. */
  boolean stepsTooMuchFrom(long previousStamp) {
    return Math.abs((start() - previousStamp) / 1000.0 - durationMicros())
        < durationMicros() / 200.0;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(out, packet);
    writeColumns(out, columns);
    Binary.write(out, values);
    Binary.write(out, quality);
  }

  static Piece read(DataInput in, int version) throws IOException {
    return new Piece(
        Binary.readPacket(in),
        readColumns(in),
        Binary.readFloats(in),
        version == 1 ? Frames.NONE.quality() : Binary.readQuality(in, version));
  }

  static void writeColumns(DataOutput out, int[] columns) throws IOException {
    out.writeShort(columns.length);
    for (int column : columns) {
      out.writeByte(column);
    }
  }

  static int[] readColumns(DataInput in) throws IOException {
    int[] columns = new int[in.readShort()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = in.readUnsignedByte();
    }
    return columns;
  }
}
