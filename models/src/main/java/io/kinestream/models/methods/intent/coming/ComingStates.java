package io.kinestream.models.methods.intent.coming;

import io.kinestream.models.methods.intent.gait.Horizon;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;

/**
 * What the network tells apart: each activity at the horizon, as steady, just begun or about to
 * end. State {@code label * PHASES + phase} is that phase of that activity.
 */
final class ComingStates {
  static final int STEADY = 0;
  static final int BEGUN = 1;
  static final int ENDING = 2;
  static final int PHASES = 3;

  private static final double ENDING_SECONDS = 0.6;

  private final int begunRows;
  private final int endingRows;

  ComingStates(Schema schema) {
    begunRows = schema.samplesIn(Horizon.FRESH_MICROS / 1e6);
    endingRows = schema.samplesIn(ENDING_SECONDS);
  }

  /** The state at a row, or {@link Segment#UNLABELLED}. */
  int at(int[] labels, int row) {
    if (row >= labels.length || labels[row] == Segment.UNLABELLED) {
      return Segment.UNLABELLED;
    }
    int phase =
        differs(labels, row, row - begunRows)
            ? BEGUN
            : differs(labels, row, row + endingRows) ? ENDING : STEADY;
    return labels[row] * PHASES + phase;
  }

  private static boolean differs(int[] labels, int row, int other) {
    int label = labels[Math.max(0, Math.min(labels.length - 1, other))];
    return label != Segment.UNLABELLED && label != labels[row];
  }
}
