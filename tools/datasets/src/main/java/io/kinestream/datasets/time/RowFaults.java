package io.kinestream.datasets.time;

import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;

/**
 * Counts the rows of one pass that were mended or left out, to report each fault in one sentence.
 */
public final class RowFaults {
  /** What was wrong with a row, and what was done. */
  public enum Fault {
    SHORT("the row is cut short, so it was left out"),
    EMPTY("the row has a time but no values, so it was left out"),
    WILD("the time is far from those around it, so the row was put between them"),
    REPEATED("the time repeats an earlier row's, so the row was left out"),
    MOVED("the time goes back, so the row was put in its place"),
    STRAY("the time fits nowhere, so the row was left out");

    private final String words;

    Fault(String words) {
      this.words = words;
    }
  }

  private final Source source;
  private final long[] counts = new long[Fault.values().length];
  private final long[] firstLines = new long[counts.length];

  public RowFaults(Source source) {
    this.source = source;
  }

  @SuppressWarnings("EnumOrdinal") // The index is never stored.
  public void add(Fault fault, long line) {
    if (counts[fault.ordinal()]++ == 0) {
      firstLines[fault.ordinal()] = line;
    }
  }

  InputException error(long line, String problem) {
    return new InputException(source + ", line " + line + ": " + problem);
  }

  public void report(Reading reading) {
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        reading.warn(
            source
                + ", line "
                + firstLines[i]
                + ": "
                + Fault.values()[i].words
                + (counts[i] > 1 ? ", as were " + (counts[i] - 1) + " more." : "."));
      }
    }
  }
}
