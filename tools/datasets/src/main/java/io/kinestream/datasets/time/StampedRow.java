package io.kinestream.datasets.time;

/**
 * A table's row on its way into a packet.
 *
 * @param values one for each channel; NaN where a cell is empty
 * @param line its line in the file, for messages
 */
public record StampedRow(long timeMicros, float[] values, String label, long line) {
  StampedRow at(long otherMicros) {
    return new StampedRow(otherMicros, values, label, line);
  }

  boolean isEmpty() {
    for (float value : values) {
      if (!Float.isNaN(value)) {
        return false;
      }
    }
    return true;
  }
}
