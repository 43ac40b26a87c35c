package io.kinestream.models.runtime.align;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Fingerprints of a few of a timeline's packets, which tell data sent again from a clock set back.
 */
final class Coverage {
  private static final int MARKS = 32;
  private static final long NEVER = Long.MIN_VALUE / 2;

  private final long startMicros;
  private final int firstFingerprint;
  private final int[] marks = new int[MARKS];
  private long newestBucket = NEVER;
  private long resentUntilMicros = NEVER;

  Coverage(long startMicros, int firstFingerprint) {
    this.startMicros = startMicros;
    this.firstFingerprint = firstFingerprint;
  }

  long startMicros() {
    return startMicros;
  }

  /**
   * Keeps a packet's fingerprint if it is the first in a stretch of {@link Aligner#REORDER_MICROS}.
   */
  void record(Piece piece) {
    long bucket = Math.floorDiv(piece.start(), Aligner.REORDER_MICROS);
    if (bucket > newestBucket) {
      newestBucket = bucket;
      marks[Math.floorMod(bucket, MARKS)] = piece.fingerprint();
    }
  }

  boolean recognises(Piece piece) {
    int fingerprint = piece.fingerprint();
    return fingerprint == firstFingerprint
        || fingerprint
            == marks[Math.floorMod(Math.floorDiv(piece.start(), Aligner.REORDER_MICROS), MARKS)];
  }

  void resent(Piece piece) {
    resentUntilMicros = piece.end();
  }

  boolean continuesResend(Piece piece) {
    return Math.abs(piece.start() - resentUntilMicros) <= Aligner.REORDER_MICROS;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(startMicros);
    out.writeInt(firstFingerprint);
    out.writeLong(newestBucket);
    out.writeLong(resentUntilMicros);
    for (int mark : marks) {
      out.writeInt(mark);
    }
  }

  static Coverage read(DataInput in) throws IOException {
    Coverage coverage = new Coverage(in.readLong(), in.readInt());
    coverage.newestBucket = in.readLong();
    coverage.resentUntilMicros = in.readLong();
    for (int i = 0; i < MARKS; i++) {
      coverage.marks[i] = in.readInt();
    }
    return coverage;
  }
}
