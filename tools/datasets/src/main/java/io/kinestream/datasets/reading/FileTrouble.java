package io.kinestream.datasets.reading;

/**
 * A file of which some or all is missing from the recordings.
 *
 * @param file its path within DATA
 * @param subject the person whom it belongs, or would have belonged, to; empty if it was passed
 *     over, or if the options name nobody for it
 * @param sentence names the file, and says how much was lost where that is known
 */
public record FileTrouble(String file, String subject, Kind kind, String sentence) {
  /** What became of the file. */
  public enum Kind {
    /** It looks like a recording, but gave nothing. */
    UNREAD,
    /** It ends too soon, and was read up to there. */
    CUT,
    /** Parts of it were left out, and the rest was read. */
    DAMAGED,
    /** It is no recording. */
    PASSED_OVER
  }
}
