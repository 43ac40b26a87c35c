package io.kinestream.models.runtime.align;

import io.kinestream.models.signal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Fingerprints of single samples, which tell samples sent again from others with the same times.
 * They lie closer together the newer they are.
 */
final class Marks {
  private static final int MAX_MARKS = 60;
  private static final double HOUR_MICROS = 3600e6;

  /** How far from its mark a sample may lie when it is sent again, in packets cut another way. */
  static final long SLACK_MICROS = 250_000;

  private static final int MAX_SLACK_ROWS = 64;

  /** In order of time. */
  private long[] times = {};

  private short[] prints = {};

  /** Of the row before each, or 0. A coarse sensor at rest often repeats one row by chance. */
  private short[] earlierPrints = {};

  private int count;

  /**
   * Whether a packet holds a marked sample at about the mark's time.
   *
   * @param expected whether a timeline expects the packet, whose first row may then equal that
   *     timeline's last by chance
   */
  boolean recognises(Piece piece, boolean expected) {
    double period = piece.periodMicros();
    for (int mark = 0; mark < count; mark++) {
      double row = (double) (times[mark] - piece.start()) / period;
      // The true rate may be a hundredth off, which adds up in a long packet.
      double slack = Math.min(MAX_SLACK_ROWS, 1 + SLACK_MICROS / period + Math.max(0, row) / 100);
      long last = (long) Math.min(piece.rows() - 1, Math.floor(row + slack));
      for (long near = (long) Math.max(expected && row < -0.5 ? 1 : 0, Math.ceil(row - slack));
          near <= last;
          near++) {
        if (piece.fingerprint((int) near) == prints[mark]
            && (near == 0
                || earlierPrints[mark] == 0
                || piece.fingerprint((int) near - 1) == earlierPrints[mark])) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The time of the first mark that lies in a packet and not before a time, or the greatest long.
   */
  long firstIn(Piece piece, long fromMicros) {
    for (int mark = 0; mark < count; mark++) {
      if (times[mark] >= fromMicros && piece.rowAt(times[mark]) >= 0) {
        return times[mark];
      }
    }
    return Long.MAX_VALUE;
  }

  /** Marks a packet's last row, and in a long one some rows further and further before that. */
  void add(Piece piece, int fromRow) {
    int last = piece.rows() - 1;
    addRow(piece, last);
    long back = (long) Math.ceil(Aligner.REORDER_MICROS / piece.periodMicros());
    for (; last - back >= fromRow; back *= 2) {
      addRow(piece, (int) (last - back));
    }
  }

  private void addRow(Piece piece, int row) {
    if (count == MAX_MARKS) {
      remove(leastTelling());
    } else if (count == times.length) {
      times = Arrays.copyOf(times, Math.min(MAX_MARKS, 2 * count + 4));
      prints = Arrays.copyOf(prints, times.length);
      earlierPrints = Arrays.copyOf(earlierPrints, times.length);
    }
    long time = piece.packet().timeOf(row);
    int at = count++;
    for (; at > 0 && times[at - 1] > time; at--) {
      times[at] = times[at - 1];
      prints[at] = prints[at - 1];
      earlierPrints[at] = earlierPrints[at - 1];
    }
    times[at] = time;
    prints[at] = piece.fingerprint(row);
    earlierPrints[at] = row == 0 ? 0 : piece.fingerprint(row - 1);
  }

  /**
   * The mark that would leave the smallest gap for its age. Clocks are seldom set back by over an
   * hour, so older marks thin out faster. The first and the last stay.
   */
  private int leastTelling() {
    int least = 1;
    double leastGap = Double.POSITIVE_INFINITY;
    double leastWeight = 1;
    for (int mark = 1; mark < count - 1; mark++) {
      double age = (double) (times[count - 1] - times[mark] + Aligner.BRIDGE_MICROS);
      double weight = age > HOUR_MICROS ? age * age / HOUR_MICROS : age;
      double gap = (double) (times[mark + 1] - times[mark - 1]);
      if (gap * leastWeight < leastGap * weight) {
        least = mark;
        leastGap = gap;
        leastWeight = weight;
      }
    }
    return least;
  }

  private void remove(int mark) {
    count--;
    System.arraycopy(times, mark + 1, times, mark, count - mark);
    System.arraycopy(prints, mark + 1, prints, mark, count - mark);
    System.arraycopy(earlierPrints, mark + 1, earlierPrints, mark, count - mark);
  }

  void write(DataOutput out) throws IOException {
    Binary.write(out, count == times.length ? times : Arrays.copyOf(times, count));
    Binary.write(out, count == prints.length ? prints : Arrays.copyOf(prints, count));
    Binary.write(out, count == prints.length ? earlierPrints : Arrays.copyOf(earlierPrints, count));
  }

  void read(DataInput in) throws IOException {
    times = Binary.readLongs(in);
    prints = Binary.readQuality(in, AlignmentState.VERSION);
    earlierPrints = Binary.readQuality(in, AlignmentState.VERSION);
    count = times.length;
  }
}
