package io.kinestream.models.runtime.align;

import io.kinestream.models.signal.Binary;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** One sensor's samples that the model's grid has not passed yet, filtered against aliasing. */
final class SensorBuffer {
  /** The filter's corner as a share of the model's rate. */
  private static final double CUTOFF = 0.35;

  /** Larger values would ring in the filter for seconds. */
  private static final float MAX_VALUE = 1e12f;

  /** The tolerance when times are compared, since two clocks may round one instant differently. */
  static final long ROUNDING_MICROS = 2;

  final int[] columns;
  private double rateHz;
  private long packetMicros;
  private double[] filter;
  private Frames held = Frames.NONE;

  /** The newest held row that the grid has reached. */
  private int cursor;

  SensorBuffer(int[] columns) {
    this.columns = columns;
    filter = new double[columns.length * LowPass.STATE_PER_CHANNEL];
  }

  /** Whether samples at this rate can stand for the model's as they are. */
  static boolean matches(double rateHz, Schema schema) {
    return Math.abs(rateHz / schema.rateHz() - 1) <= 0.02;
  }

  long newestMicros() {
    return held.timesMicros()[held.count() - 1];
  }

  /** The length of the latest packet: a sensor with long packets is expected to lag by that. */
  long packetMicros() {
    return packetMicros;
  }

  void add(Frames samples, double samplesRateHz, Schema schema) {
    boolean restart =
        held.count() == 0
            || Math.abs(samplesRateHz / rateHz - 1) > 0.02
            || samples.timesMicros()[0] - newestMicros() > reachMicros();
    if (restart) {
      Arrays.fill(filter, Double.NaN);
    }
    rateHz = samplesRateHz;
    packetMicros = Math.round(samples.count() * 1e6 / rateHz);
    Frames.Builder joined = new Frames.Builder(columns.length, held.count() + samples.count());
    joined.addAll(unread());
    boolean faster = rateHz > schema.rateHz() && !matches(rateHz, schema);
    joined.addAll(
        faster ? filtered(samples, new LowPass(CUTOFF * schema.rateHz(), rateHz)) : samples);
    held = joined.build();
    cursor = Math.min(cursor, 1);
  }

  /** The rows from the one before the cursor on, which interpolation still needs. */
  private Frames unread() {
    int from = Math.max(0, cursor - 1);
    int to = held.count();
    return new Frames(
        columns.length,
        to - from,
        Arrays.copyOfRange(held.timesMicros(), from, to),
        Arrays.copyOfRange(held.quality(), from, to),
        Arrays.copyOfRange(held.values(), from * columns.length, to * columns.length));
  }

  private Frames filtered(Frames samples, LowPass lowPass) {
    float[] values = new float[samples.count() * columns.length];
    for (int i = 0; i < values.length; i++) {
      float value = samples.values()[i];
      int offset = i % columns.length * LowPass.STATE_PER_CHANNEL;
      if (Math.abs(value) <= MAX_VALUE) {
        if (Double.isNaN(filter[offset])) {
          lowPass.settle(filter, offset, value);
        }
        values[i] = (float) lowPass.next(filter, offset, value);
      } else {
        values[i] = Float.NaN;
      }
    }
    return samples.withValues(columns.length, values);
  }

  /**
   * Writes the sensor's values at a time into a row, if it has any then, and returns their quality.
   * Interpolation lags by one sample, so that it reads nothing later than the time.
   */
  int readAt(long timeMicros, Schema schema, float[] row) {
    long[] times = held.timesMicros();
    while (cursor + 1 < held.count() && times[cursor + 1] <= timeMicros + ROUNDING_MICROS) {
      cursor++;
    }
    long age = timeMicros - times[cursor];
    if (age < -ROUNDING_MICROS || age > reachMicros()) {
      return 0;
    }
    boolean interpolate =
        !matches(rateHz, schema)
            && cursor > 0
            && times[cursor] - times[cursor - 1] <= reachMicros();
    float share = (float) Math.max(0, Math.min(1, age * rateHz / 1e6));
    for (int c = 0; c < columns.length; c++) {
      float value = held.value(cursor, c);
      row[columns[c]] =
          interpolate ? (1 - share) * held.value(cursor - 1, c) + share * value : value;
    }
    return held.quality()[cursor];
  }

  /** How long a sensor's last sample is repeated before the sensor counts as silent. */
  private double reachMicros() {
    return 1e6 / rateHz + Aligner.BRIDGE_MICROS / 2.0;
  }

  void write(DataOutput out) throws IOException {
    Frames rows = unread();
    Piece.writeColumns(out, columns);
    out.writeDouble(rateHz);
    out.writeLong(packetMicros);
    Binary.write(out, filter);
    Binary.write(out, rows.timesMicros());
    Binary.write(out, rows.quality());
    Binary.write(out, rows.values());
    out.writeByte(Math.min(cursor, 1));
  }

  static SensorBuffer read(DataInput in, int version) throws IOException {
    SensorBuffer buffer = new SensorBuffer(Piece.readColumns(in));
    buffer.rateHz = in.readDouble();
    buffer.packetMicros = in.readLong();
    buffer.filter = Binary.readDoubles(in);
    long[] times = Binary.readLongs(in);
    buffer.held =
        new Frames(
            buffer.columns.length,
            times.length,
            times,
            Binary.readQuality(in, version),
            Binary.readFloats(in));
    buffer.cursor = in.readByte();
    return buffer;
  }
}
