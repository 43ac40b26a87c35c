package io.kinestream.models.epochs;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stint's mean ENMO and steps in each epoch that it touches. Epochs are counted from 1970, so
 * those of all recordings line up. It is immutable.
 */
public final class Epochs {
  /** GGIR's default epoch. */
  public static final long LENGTH_MICROS = 5_000_000;

  public static final Epochs NONE = new Epochs(0, new char[0], new byte[0]);

  /** More than the longest gap between two results holds. */
  private static final int MAX_COUNT = 1024;

  /** The ENMO of an epoch in which no time was measured. */
  private static final char UNKNOWN = Character.MAX_VALUE;

  private final long first;
  private final char[] tenthsOfMg;
  private final byte[] steps;

  private Epochs(long first, char[] tenthsOfMg, byte[] steps) {
    this.first = first;
    this.tenthsOfMg = tenthsOfMg;
    this.steps = steps;
  }

  /** The number of the epoch that holds a time. */
  public static long at(long micros) {
    return Math.floorDiv(micros, LENGTH_MICROS);
  }

  /** The same and a later epoch, whose ENMO is NaN if it has no time. */
  Epochs and(long epoch, double enmoMg, int count) {
    long start = steps.length == 0 ? epoch : first;
    int place = (int) (epoch - start);
    if (place >= MAX_COUNT) {
      return this;
    }
    Epochs longer =
        new Epochs(start, Arrays.copyOf(tenthsOfMg, place + 1), Arrays.copyOf(steps, place + 1));
    Arrays.fill(longer.tenthsOfMg, steps.length, place, UNKNOWN);
    longer.tenthsOfMg[place] =
        Double.isNaN(enmoMg) ? UNKNOWN : (char) Math.min(UNKNOWN - 1, Math.round(10 * enmoMg));
    longer.steps[place] = (byte) Math.min(Byte.MAX_VALUE, count);
    return longer;
  }

  private boolean holds(long epoch) {
    return epoch >= first && epoch < first + steps.length;
  }

  double enmoMg(long epoch, double otherwise) {
    char tenths = holds(epoch) ? tenthsOfMg[(int) (epoch - first)] : UNKNOWN;
    return tenths == UNKNOWN ? otherwise : tenths / 10.0;
  }

  int steps(long epoch) {
    return holds(epoch) ? steps[(int) (epoch - first)] : 0;
  }

  /**
   * Those of a part of the stint. An epoch that is cut keeps its steps with the earlier part.
   *
   * @param opening whether the part starts where the stint does
   */
  public Epochs within(long fromMicros, long toMicros, boolean opening) {
    long from = Math.max(first, at(fromMicros));
    long to = Math.min(first + steps.length, at(Math.max(fromMicros, toMicros - 1)) + 1);
    if (from >= to) {
      return NONE;
    }
    if (opening && to - from == steps.length) {
      return this;
    }
    Epochs part =
        new Epochs(
            from,
            Arrays.copyOfRange(tenthsOfMg, (int) (from - first), (int) (to - first)),
            Arrays.copyOfRange(steps, (int) (from - first), (int) (to - first)));
    if (!opening && fromMicros > from * LENGTH_MICROS) {
      part.steps[0] = 0;
    }
    return part;
  }

  /**
   * Writes the stored form, which is part of the savepoint format.
   *
   * @param nearMicros a time within an hour or so of the first epoch, which reading needs again
   */
  public void write(DataOutput out, long nearMicros) throws IOException {
    boolean stepping = Arrays.mismatch(steps, new byte[steps.length]) >= 0;
    out.writeShort(2 * steps.length + (stepping ? 1 : 0));
    if (steps.length > 0) {
      out.writeShort((int) (first - at(nearMicros)));
      for (char tenths : tenthsOfMg) {
        out.writeChar(tenths);
      }
      out.write(steps, 0, stepping ? steps.length : 0);
    }
  }

  public static Epochs read(DataInput in, long nearMicros) throws IOException {
    int head = in.readUnsignedShort();
    int count = head / 2;
    if (count == 0) {
      return NONE;
    }
    Epochs epochs = new Epochs(at(nearMicros) + in.readShort(), new char[count], new byte[count]);
    for (int place = 0; place < count; place++) {
      epochs.tenthsOfMg[place] = in.readChar();
    }
    in.readFully(epochs.steps, 0, head % 2 * count);
    return epochs;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Epochs epochs
        && first == epochs.first
        && Arrays.equals(tenthsOfMg, epochs.tenthsOfMg)
        && Arrays.equals(steps, epochs.steps);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(first) + 31 * Arrays.hashCode(tenthsOfMg);
  }
}
