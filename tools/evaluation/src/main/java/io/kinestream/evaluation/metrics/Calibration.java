package io.kinestream.evaluation.metrics;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How often answers were right, in ten equal bins of their confidence. */
public final class Calibration {
  private static final int BINS = 10;

  /** The answers whose confidence fell in one bin. */
  public record Bin(long count, double confidence, double accuracy) {}

  private final List<Mean> confidences = Stream.generate(Mean::new).limit(BINS).toList();
  private final List<Mean> accuracies = Stream.generate(Mean::new).limit(BINS).toList();

  /** Leaves out an answer that came without a confidence. */
  void add(double confidence, boolean right) {
    if (Double.isNaN(confidence)) {
      return;
    }
    int bin = Math.min(BINS - 1, (int) (confidence * BINS));
    confidences.get(bin).add(confidence);
    accuracies.get(bin).add(right);
  }

  void addAll(Calibration other) {
    for (int bin = 0; bin < BINS; bin++) {
      confidences.get(bin).addAll(other.confidences.get(bin));
      accuracies.get(bin).addAll(other.accuracies.get(bin));
    }
  }

  /** The bins that are not empty. */
  public List<Bin> bins() {
    return IntStream.range(0, BINS)
        .mapToObj(
            i ->
                new Bin(
                    confidences.get(i).count(),
                    confidences.get(i).value(),
                    accuracies.get(i).value()))
        .filter(bin -> bin.count > 0)
        .toList();
  }

  double expectedError() {
    return bins().stream()
            .mapToDouble(bin -> bin.count * Math.abs(bin.accuracy - bin.confidence))
            .sum()
        / bins().stream().mapToLong(Bin::count).sum();
  }
}
