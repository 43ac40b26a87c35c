package io.kinestream.datasets.devices;

import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;

/** Counts what one pass over a device's file had to leave out or fill in. */
final class FileDamage {
  private long damaged;
  private long misplaced;
  private long asleepSeconds;
  private long zeroRows;
  private boolean cut;

  void damagedBlock() {
    damaged++;
  }

  void misplacedBlock() {
    misplaced++;
  }

  void secondAsleep() {
    asleepSeconds++;
  }

  void zeroRow() {
    zeroRows++;
  }

  void cutShort() {
    cut = true;
  }

  void report(Source source, String subject, Reading reading) {
    if (damaged > 0) {
      reading.trouble(
          source,
          subject,
          FileTrouble.Kind.DAMAGED,
          source + ": " + blocks(damaged, "damaged ") + " left out.");
    }
    if (misplaced > 0) {
      reading.trouble(
          source,
          subject,
          FileTrouble.Kind.DAMAGED,
          source + ": " + blocks(misplaced, "") + " out of order in time, and left out.");
    }
    if (cut) {
      reading.trouble(
          source,
          subject,
          FileTrouble.Kind.CUT,
          source + " is cut short. The samples before the cut were read.");
    }
    if (asleepSeconds > 0) {
      reading.warn(
          source
              + ": the device slept for "
              + asleepSeconds
              + " s, which were filled with its last sample.");
    }
    if (zeroRows > 0) {
      reading.warn(
          source
              + ": "
              + zeroRows
              + " rows of zeros stand for time without data, and were left out.");
    }
  }

  private static String blocks(long count, String kind) {
    return count + " " + kind + (count == 1 ? "block was" : "blocks were");
  }
}
