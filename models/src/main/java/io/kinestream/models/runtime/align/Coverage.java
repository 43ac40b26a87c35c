package io.kinestream.models.runtime.align;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What one sensor of a stream has sent. It outlasts the stream's timelines, and its models. */
final class Coverage {
  /** Samples for this much more time than has passed show two senders. */
  private static final long CONTESTED_MICROS = 3_000_000;

  /** No one packet weighs more than this in that judgement. */
  private static final long MAX_WEIGHT_MICROS = 1_000_000;

  /** The model's columns that the sensor fills, or none if a model of other channels left this. */
  int[] columns;

  final Spans spans = new Spans();
  final Marks marks = new Marks();

  /** Whether a second device has sent under this stream's name, so that no clock is to blame. */
  boolean shared;

  private boolean contested;
  private long heardMicros;
  private long excessMicros;

  Coverage(int[] columns) {
    this.columns = columns;
  }

  /**
   * Notes the rows of a packet that a timeline takes.
   *
   * @param expectedMicros when the timeline expected the first of them
   * @param retake whether the timeline may have other samples for time that is covered
   */
  void took(Piece piece, int fromRow, long expectedMicros, boolean retake) {
    if (retake || !covers(piece, piece.rows() - 1)) {
      marks.add(piece, fromRow);
    }
    // Less the rounding of two clocks, so that spans that meet are one.
    long from = Math.min(expectedMicros, piece.packet().timeOf(fromRow));
    spans.add(from - SensorBuffer.ROUNDING_MICROS, piece.end());
  }

  /** Whether a packet lies after everything that is covered, as nearly all do. */
  boolean precedes(Piece piece) {
    return spans.isEmpty() || piece.middleOf(0) >= spans.endMicros();
  }

  boolean covers(Piece piece, int row) {
    return spans.contains(piece.middleOf(row));
  }

  int coveredRows(Piece piece) {
    int rows = 0;
    for (int row = 0, end; row < piece.rows(); row = end) {
      end = endOfRun(piece, row);
      rows += covers(piece, row) ? end - row : 0;
    }
    return rows;
  }

  /** The first row after one that is covered if that one is not, or the reverse. */
  int endOfRun(Piece piece, int row) {
    long bound = spans.boundAfter(piece.middleOf(row));
    double rows = Math.ceil(((double) bound - piece.start()) / piece.periodMicros() - 0.5);
    return (int) Math.min(piece.rows(), Math.max(row + 1, rows));
  }

  /**
   * Hears a packet, and tells whether two senders are sending the same seconds at once. Their
   * packets could not be told apart, and a mixture would give plausible results of nobody.
   */
  boolean isContested(Piece piece) {
    if (spans.isEmpty()) {
      return false;
    }
    long newest = contested ? heardMicros : spans.endMicros();
    if (piece.end() <= newest - Aligner.REORDER_MICROS
        || piece.durationMicros() > Aligner.NEAR_MICROS) {
      return false;
    }
    long passed = Math.max(0, Math.min(piece.end() - newest, MAX_WEIGHT_MICROS));
    boolean rival =
        contested
            || (!precedes(piece)
                && marks.firstIn(piece, Long.MIN_VALUE) < Long.MAX_VALUE
                && !marks.recognises(piece, true));
    long sent = rival ? Math.min(piece.durationMicros(), MAX_WEIGHT_MICROS) : passed;
    excessMicros =
        Math.max(
            0,
            Math.min(CONTESTED_MICROS + MAX_WEIGHT_MICROS, excessMicros + sent - passed * 3 / 2));
    heardMicros = Math.max(newest, piece.end());
    contested = excessMicros > (contested ? 0 : CONTESTED_MICROS);
    return contested;
  }

  void write(DataOutput out) throws IOException {
    Piece.writeColumns(out, columns);
    spans.write(out);
    marks.write(out);
    out.writeBoolean(shared);
    out.writeBoolean(contested);
    out.writeLong(heardMicros);
    out.writeLong(excessMicros);
  }

  static Coverage read(DataInput in) throws IOException {
    Coverage coverage = new Coverage(Piece.readColumns(in));
    coverage.spans.read(in);
    coverage.marks.read(in);
    coverage.shared = in.readBoolean();
    coverage.contested = in.readBoolean();
    coverage.heardMicros = in.readLong();
    coverage.excessMicros = in.readLong();
    return coverage;
  }
}
