package io.kinestream.models.methods.bayes;

import io.kinestream.models.signal.Segment;
import java.util.ArrayList;
import java.util.List;

/** A change from one activity to another, as indexes of labels. */
record Succession(int from, int to) {
  /** A labelled change: the rows from {@code first} up to but excluding {@code end} surround it. */
  record Example(Succession succession, int first, int end) {}

  /** Each direct change of label in a segment, with up to {@code reach} rows on either side. */
  static List<Example> examples(Segment segment, int reach) {
    List<Segment.Run> runs = segment.runs();
    List<Example> examples = new ArrayList<>();
    for (int i = 1; i < runs.size(); i++) {
      Segment.Run before = runs.get(i - 1);
      Segment.Run after = runs.get(i);
      if (before.to() == after.from()) {
        examples.add(
            new Example(
                new Succession(before.label(), after.label()),
                Math.max(before.from(), after.from() - reach),
                Math.min(after.to(), after.from() + reach)));
      }
    }
    return examples;
  }
}
