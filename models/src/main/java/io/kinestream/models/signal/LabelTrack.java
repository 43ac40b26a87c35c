package io.kinestream.models.signal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A recording's labels over time. Each holds from its start until the next one's. */
public record LabelTrack(List<Mark> marks) {
  public static final String UNLABELLED = "";
  public static final LabelTrack NONE = new LabelTrack(List.of());

  /** The start of a label, or of an unlabelled stretch. */
  public record Mark(long timeMicros, String label) {}

  public LabelTrack {
    marks = marks.stream().sorted(Comparator.comparingLong(Mark::timeMicros)).toList();
  }

  /** The label at a time, or {@link #UNLABELLED}. */
  public String at(long timeMicros) {
    int low = 0;
    int high = marks.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (marks.get(middle).timeMicros <= timeMicros) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low == 0 ? UNLABELLED : marks.get(low - 1).label;
  }

  /** The label of a sample whose time was computed from a rate, and so may be a little early. */
  public String ofSample(long timeMicros, double rateHz) {
    return at(timeMicros + (long) Math.min(1000, 0.5e6 / rateHz));
  }

  /** Collects labels sample by sample, and keeps only the changes. */
  public static final class Builder {
    private final List<Mark> marks = new ArrayList<>();
    private String current = UNLABELLED;

    public void mark(long timeMicros, String label) {
      if (!label.equals(current)) {
        marks.add(new Mark(timeMicros, label));
        current = label;
      }
    }

    public LabelTrack build() {
      return new LabelTrack(marks);
    }
  }
}
