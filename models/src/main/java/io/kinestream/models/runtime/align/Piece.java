package io.kinestream.models.runtime.align;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Binary;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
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

  long heapBytes() {
    long converted = values == packet.values() ? 0 : (long) Float.BYTES * values.length;
    return packet.heapBytes() + converted + (long) Short.BYTES * quality.length;
  }

  double periodMicros() {
    return 1e6 / packet.rateHz();
  }

  boolean rowEquals(int row, float[] other) {
    int width = columns.length;
    return Arrays.equals(values, row * width, (row + 1) * width, other, 0, width);
  }

  /** The middle of the period that a row stands for. */
  long middleOf(int row) {
    return start() + Math.round((row + 0.5) * periodMicros());
  }

  /** The row nearest to a time, or -1 if the time lies outside the packet. */
  int rowAt(long timeMicros) {
    long row = Math.round((timeMicros - start()) * packet.rateHz() / 1e6);
    return row >= 0 && row < rows() ? (int) row : -1;
  }

  /** Of a row as it was sent, so that it holds under any model, and in any order of channels. */
  short fingerprint(int row) {
    long hash = 0;
    for (int at = row * packet.width(); at < (row + 1) * packet.width(); at++) {
      long mixed = Float.floatToIntBits(packet.values()[at] + 0f) * 0x9E3779B97F4A7C15L;
      hash += (mixed ^ mixed >>> 29) * 0xBF58476D1CE4E5B9L;
    }
    return (short) (hash >>> 48);
  }

  /** The rows from one up to but excluding another. */
  Piece slice(int from, int to) {
    return from == 0 && to == rows()
        ? this
        : new Piece(
            packet.slice(from, to),
            columns,
            Arrays.copyOfRange(values, from * columns.length, to * columns.length),
            quality.length == 0 ? quality : Arrays.copyOfRange(quality, from, to));
  }

  /** The same rows, with those before a time flagged as of a clock that was set back. */
  Piece setBackUntil(long timeMicros) {
    short[] bits = Arrays.copyOf(quality, rows());
    for (int row = 0; row < bits.length && packet.timeOf(row) < timeMicros; row++) {
      bits[row] |= (short) Quality.SET_BACK.bit();
    }
    return new Piece(packet, columns, values, bits);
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
    Packet packet = Binary.readPacket(in);
    int[] columns = readColumns(in);
    float[] values = Binary.readFloats(in);
    return new Piece(
        packet,
        columns,
        Arrays.equals(values, packet.values()) ? packet.values() : values,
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
