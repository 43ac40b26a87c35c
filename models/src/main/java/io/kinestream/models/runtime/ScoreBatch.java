package io.kinestream.models.runtime;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Collects slices of many streams and scores their windows in one call, because a DL4J call costs
 * far more than a window does. Slices leave in the order in which they came. One thread only.
 */
public final class ScoreBatch implements AutoCloseable {
  /** Bounds the copy of the features, for front ends whose windows are large. */
  private static final int MAX_VALUES = 1 << 20;

  private final Scorer.Session session;
  private final int featureWidth;
  private final int scoreWidth;
  private final int capacity;

  private final List<Slice> slices = new ArrayList<>();
  private float[] features = new float[0];
  private int windows;

  ScoreBatch(Scorer scorer, int featureWidth, int maxWindows) {
    this.featureWidth = featureWidth;
    session = scorer.open();
    scoreWidth = scorer.width();
    capacity = Math.max(1, Math.min(maxWindows, MAX_VALUES / featureWidth));
  }

  public void add(Slice slice) {
    slices.add(slice);
    windows += slice.windows().count();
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
    float[] scores = scoreAll();
    int from = 0;
    for (Slice slice : slices) {
      int to = from + slice.windows().count() * scoreWidth;
      next.accept(
          slice.with(
              slice.samples(),
              slice.windows().withValues(scoreWidth, Arrays.copyOfRange(scores, from, to))));
      from = to;
    }
    slices.clear();
    windows = 0;
  }

  /** Frees the copy of the features, which has grown to the largest batch. */
  public void trim() {
    features = new float[0];
  }

  private float[] scoreAll() {
    float[] scores = new float[windows * scoreWidth];
    int needed = Math.min(windows, capacity) * featureWidth;
    if (features.length < needed) {
      features = new float[needed];
    }
    int scored = 0;
    int filled = 0;
    for (Slice slice : slices) {
      Frames frames = slice.windows();
      int row = 0;
      while (row < frames.count()) {
        int taken = Math.min(frames.count() - row, capacity - filled);
        System.arraycopy(
            frames.values(),
            row * featureWidth,
            features,
            filled * featureWidth,
            taken * featureWidth);
        row += taken;
        filled += taken;
        if (filled == capacity || scored + filled == windows) {
          System.arraycopy(
              session.score(features, filled), 0, scores, scored * scoreWidth, filled * scoreWidth);
          scored += filled;
          filled = 0;
        }
      }
    }
    return scores;
  }

  @Override
  public void close() {
    session.close();
  }
}
