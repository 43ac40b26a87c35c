package io.kinestream.datasets.time;

import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows of one pass that were mended or left out, to report each fault in one sentence.
 */
public final class RowFaults {
  /** What was wrong with a row, and what was done. */
  public enum Fault {
    SHORT("the row is cut short, so it was left out", FileTrouble.Kind.DAMAGED),
    LAST_SHORT("the row is cut short, so it was left out", FileTrouble.Kind.CUT),
    CUT("the file is cut short after this row, and was read up to here", FileTrouble.Kind.CUT),
    UNSTAMPED(
        "the time is missing or unreadable, so the row was left out", FileTrouble.Kind.DAMAGED),
    EMPTY("the row has a time but no values, so it was left out", FileTrouble.Kind.DAMAGED),
    WILD("the time is far from those around it, so the row was put between them", null),
    COPY("the row repeats an earlier one, so it was left out", null),
    REPEATED(
        "the time repeats an earlier row's, so the row was left out", FileTrouble.Kind.DAMAGED),
    MOVED("the time goes back, so the row was put in its place", null),
    STRAY("the time fits nowhere, so the row was left out", FileTrouble.Kind.DAMAGED);

    private final String words;

    /** Null if nothing was lost. */
    private final FileTrouble.@Nullable Kind loss;

    Fault(String words, FileTrouble.@Nullable Kind loss) {
      this.words = words;
      this.loss = loss;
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

  /** Reports the faults of a subject's rows, of which there were so many in all. */
  public void report(Reading reading, String subject, long rows) {
    for (int i = 0; i < counts.length; i++) {
      Fault fault = Fault.values()[i];
      String sentence =
          source
              + ", line "
              + firstLines[i]
              + ": "
              + fault.words
              + (counts[i] > 1 ? ", as were " + (counts[i] - 1) + " more." : ".");
      if (counts[i] > 0 && fault.loss == null) {
        reading.warn(sentence);
      } else if (counts[i] > 0 && fault.loss != null) {
        String share = " That is " + counts[i] + " of " + rows + " rows.";
        reading.trouble(
            source,
            subject,
            fault.loss,
            sentence + (fault.loss == FileTrouble.Kind.CUT ? "" : share));
      }
    }
  }
}
