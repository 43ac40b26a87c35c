package io.kinestream.models.spi;

import io.kinestream.models.signal.Frames;

/** Gives each window a natural-log score for each state. It remembers nothing of a stream. */
public interface Scorer extends Stage {
  /** A batch that any scorer can take. */
  int USUAL_BATCH = 256;

  /** The states that the first columns of the scores belong to. */
  StateGraph graph();

  /** The scores of a window. Columns beyond the graph's states are for the method's own stages. */
  default int width() {
    return graph().size();
  }

  /** The most windows that are worth scoring in one call, given the memory that they take. */
  default int largestBatch() {
    return USUAL_BATCH;
  }

  /** The windows to score in one call, out of a batch that may reach some size. */
  default int windowsInCall(int batch) {
    return batch;
  }

  /** Starts a session, for use by one thread. */
  Session open();

  /** Starts a session that takes no short cut, to test and to time {@link #open} against. */
  default Session openReference() {
    return open();
  }

  /** Holds whatever a scorer cannot share between threads, such as a DL4J network. */
  interface Session extends AutoCloseable {
    /**
     * Returns a new array of scores, row after row. The input may be longer than needed. Scores are
     * finite, but for a row of NaN where an imported network has failed.
     */
    float[] score(float[] features, int rows);

    default Frames score(Frames windows, int scoreWidth) {
      return windows.withValues(
          scoreWidth,
          windows.count() == 0 ? new float[0] : score(windows.values(), windows.count()));
    }

    @Override
    default void close() {}
  }
}
