package io.kinestream.models.spi;

import io.kinestream.models.signal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What one stage remembers of one stream. The stage changes the arrays in place and alone knows
 * their layout, so one serializer serves every method. The layout is part of the savepoint format.
 */
public record StageState(float[] floats, double[] doubles, long[] longs) {
  private static final float[] NO_FLOATS = {};
  private static final double[] NO_DOUBLES = {};
  private static final long[] NO_LONGS = {};

  /** Zeros in arrays of these lengths. */
  public static StageState of(int floats, int doubles, int longs) {
    return new StageState(
        floats == 0 ? NO_FLOATS : new float[floats],
        doubles == 0 ? NO_DOUBLES : new double[doubles],
        longs == 0 ? NO_LONGS : new long[longs]);
  }

  public static StageState read(DataInput in) throws IOException {
    return new StageState(Binary.readFloats(in), Binary.readDoubles(in), Binary.readLongs(in));
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(out, floats);
    Binary.write(out, doubles);
    Binary.write(out, longs);
  }

  public StageState copy() {
    return new StageState(
        floats.length == 0 ? NO_FLOATS : floats.clone(),
        doubles.length == 0 ? NO_DOUBLES : doubles.clone(),
        longs.length == 0 ? NO_LONGS : longs.clone());
  }

  /** The size of the arrays' content. */
  public int bytes() {
    return Float.BYTES * floats.length + Double.BYTES * doubles.length + Long.BYTES * longs.length;
  }
}
