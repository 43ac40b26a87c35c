package io.kinestream.models.methods.common.decoding;

import io.kinestream.models.signal.Segment;
import java.util.List;

/**
 * Which changes of activity to expect, from those that the training labels show.
 *
 * @param counts how often each change was seen, at {@code from * labelCount + to}
 */
record ExpectedChanges(int labelCount, float[] counts) {
  /** Counts within each segment. Two bouts with an unlabelled stretch between them are a change. */
  static ExpectedChanges count(int labelCount, List<Segment> segments) {
    float[] counts = new float[labelCount * labelCount];
    for (Segment segment : segments) {
      List<Segment.Run> runs = segment.runs();
      for (int i = 1; i < runs.size(); i++) {
        int from = runs.get(i - 1).label();
        int to = runs.get(i).label();
        counts[from * labelCount + to] += from == to ? 0 : 1;
      }
    }
    return new ExpectedChanges(labelCount, counts);
  }

  /** Whether the change was seen. After an activity that was never seen to end, any is expected. */
  boolean expects(int from, int to) {
    float leaving = 0;
    for (int other = 0; other < labelCount; other++) {
      leaving += counts[from * labelCount + other];
    }
    return leaving == 0 || counts[from * labelCount + to] > 0;
  }
}
