package io.kinestream.models.runtime;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Collects slices of many streams and scores their windows together, because a DL4J call costs far
 * more than a window does. Slices leave in the order in which they came. One thread only.
 */
public final class ScoreBatch implements AutoCloseable {
  /** Bounds the copy of the features, for front ends whose windows are large. */
  private static final int MAX_VALUES = 1 << 20;

  private final Scorer.Session session;
  private final int featureWidth;
  private final int scoreWidth;
  private final int capacity;
  private final int windowsInCall;

  private final List<Slice> slices = new ArrayList<>();

  /** The features of the windows that wait for the next call, and the scores of earlier ones. */
  private float[] features = {};

  private float[] scores = {};
  private int windows;
  private int scored;

  ScoreBatch(Scorer scorer, int featureWidth, int maxWindows) {
    this.featureWidth = featureWidth;
    session = scorer.open();
    scoreWidth = scorer.width();
    capacity = Math.max(1, Math.min(maxWindows, MAX_VALUES / featureWidth));
    windowsInCall = scorer.windowsInCall(capacity);
  }

  public void add(Slice slice) {
    slices.add(slice);
    Frames frames = slice.windows();
    for (int row = 0; row < frames.count(); ) {
      int waiting = windows - scored;
      int taken = Math.min(frames.count() - row, windowsInCall - waiting);
      features = withRoom(features, (waiting + taken) * featureWidth, windowsInCall * featureWidth);
      System.arraycopy(
          frames.values(),
          row * featureWidth,
          features,
          waiting * featureWidth,
          taken * featureWidth);
      row += taken;
      windows += taken;
      if (windows - scored == windowsInCall) {
        scoreWaiting();
      }
    }
  }

  public boolean isEmpty() {
    return slices.isEmpty();
  }

  public boolean isFull() {
    return windows >= capacity || slices.size() >= 8 * capacity;
  }

  /** The windows waiting. */
  public int windows() {
    return windows;
  }

  /** Scores everything waiting, and hands on each slice with scores in place of features. */
  public void flush(Consumer<Slice> next) {
    scoreWaiting();
    int from = 0;
    for (Slice slice : slices) {
      int to = from + slice.windows().count() * scoreWidth;
      next.accept(
          slice.scored(
              slice.windows().withValues(scoreWidth, Arrays.copyOfRange(scores, from, to))));
      from = to;
    }
    slices.clear();
    windows = 0;
    scored = 0;
  }

  /** Frees the buffers of an empty batch, which have grown to the largest so far. */
  public void trim() {
    features = new float[0];
    scores = new float[0];
  }

  private void scoreWaiting() {
    int waiting = windows - scored;
    if (waiting > 0) {
      scores = withRoom(scores, windows * scoreWidth, capacity * scoreWidth);
      System.arraycopy(
          session.score(features, waiting), 0, scores, scored * scoreWidth, waiting * scoreWidth);
      scored = windows;
    }
  }

  private static float[] withRoom(float[] values, int needed, int usualMost) {
    return values.length >= needed
        ? values
        : Arrays.copyOf(values, Math.max(needed, Math.min(usualMost, 2 * needed)));
  }

  @Override
  public void close() {
    session.close();
  }
}
