package io.kinestream.models.signal;

import io.kinestream.models.StreamId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An unbroken stretch of a stream with a label for each row.
 *
 * @param frames samples at the model's rate and channels, or the windows made from them
 * @param labels indexes into the model's labels, or {@link #UNLABELLED}
 * @param choices the stretches whose label is one of several; {@code labels} has them unlabelled
 */
public record Segment(StreamId stream, Frames frames, int[] labels, List<Choice> choices) {
  public static final int UNLABELLED = -1;

  /** Rows from {@code from} up to but excluding {@code to}, whose label is one of these. */
  public record Choice(List<Integer> labels, int from, int to) {}

  /** A segment whose every label is certain. */
  public Segment(StreamId stream, Frames frames, int[] labels) {
    this(stream, frames, labels, List.of());
  }

  /** The rows from one up to but excluding another, with their certain labels. */
  public Segment rows(int from, int to) {
    if (from == 0 && to == labels.length && choices.isEmpty()) {
      return this;
    }
    int width = frames.width();
    return new Segment(
        stream,
        new Frames(
            width,
            to - from,
            Arrays.copyOfRange(frames.timesMicros(), from, to),
            Arrays.copyOfRange(frames.quality(), from, to),
            Arrays.copyOfRange(frames.values(), from * width, to * width)),
        Arrays.copyOfRange(labels, from, to));
  }

  /** The same labels on other values. */
  public Segment withFrames(Frames sameRows) {
    return new Segment(stream, sameRows, labels, choices);
  }

  /** A run of one label, from row {@code from} up to but excluding {@code to}. */
  public record Run(int label, int from, int to) {
    public int length() {
      return to - from;
    }
  }

  /** The labelled runs, in order. */
  public List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    int from = 0;
    for (int row = 1; row <= labels.length; row++) {
      if (row == labels.length || labels[row] != labels[from]) {
        if (labels[from] != UNLABELLED) {
          runs.add(new Run(labels[from], from, row));
        }
        from = row;
      }
    }
    return runs;
  }

  /** Frames derived from this segment, each labelled like the newest sample that it rests on. */
  public Segment labelling(Frames derived) {
    int[] derivedLabels = new int[derived.count()];
    int row = 0;
    for (int i = 0; i < derived.count(); i++) {
      while (row + 1 < labels.length && frames.timesMicros()[row + 1] <= derived.timesMicros()[i]) {
        row++;
      }
      derivedLabels[i] = labels[row];
    }
    return new Segment(stream, derived, derivedLabels);
  }
}
