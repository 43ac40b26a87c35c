package io.kinestream.datasets.devices;

import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.zip.ZipException;

/** Counts what one pass over a device's file had to leave out or fill in. */
final class FileDamage {
  private String parts = "blocks";
  private long expected;
  private long sound;
  private long damaged;
  private long misplaced;
  private long asleepSeconds;
  private long zeroRows;
  private boolean cut;
  private boolean badChecksum;
  private boolean badHeader;

  /** Says that the file's parts are rows, not blocks. */
  void inRows() {
    parts = "rows";
  }

  /** Takes the number of parts that the header states. */
  void expect(long count) {
    expected = count;
  }

  /** A format that cannot tell how many parts a damaged stretch held does not count these. */
  void sound() {
    sound++;
  }

  void damaged() {
    damaged++;
  }

  void misplaced() {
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

  void badHeader() {
    badHeader = true;
  }

  /**
   * Fills the rest of an array as far as a zip or gzip allows, and returns the end of its bytes.
   */
  int readUntilCut(InputStream in, byte[] bytes, int from) throws IOException {
    int end = from;
    try {
      for (int count = 0; count >= 0 && end < bytes.length; end += Math.max(0, count)) {
        count = in.read(bytes, end, bytes.length - end);
      }
    } catch (EOFException e) {
      cut = true;
    } catch (ZipException e) {
      badChecksum = true;
    }
    return end;
  }

  void report(Source source, String subject, Reading reading) {
    Consumer<String> harm =
        what -> reading.trouble(source, subject, FileTrouble.Kind.DAMAGED, source + ": " + what);
    if (badHeader) {
      harm.accept("its header is damaged. The samples were read without it.");
    }
    if (badChecksum) {
      harm.accept("its compression is damaged. The samples before the fault were read.");
    }
    if (damaged > 0) {
      harm.accept(leftOut(damaged, "damaged"));
    }
    if (misplaced > 0) {
      harm.accept(leftOut(misplaced, "out of order in time"));
    }
    boolean fewer = sound + damaged < expected - 1;
    if (cut || fewer) {
      reading.trouble(
          source,
          subject,
          FileTrouble.Kind.CUT,
          source
              + " is cut short"
              + (fewer ? ", after " + (sound + damaged) + " of " + expected + " " + parts : "")
              + ". The samples before the cut were read.");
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

  private String leftOut(long count, String state) {
    String which =
        sound > 0 ? " of " + (sound + damaged) + " " + parts : count == 1 ? " part" : " parts";
    return count + which + (count == 1 ? " was " : " were ") + state + ", and left out.";
  }
}
