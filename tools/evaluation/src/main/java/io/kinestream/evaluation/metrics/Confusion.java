package io.kinestream.evaluation.metrics;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Counts of true labels against answers. */
public final class Confusion {
  /** The answer where there was none. */
  public static final String NO_ANSWER = "";

  private final Map<String, Map<String, long[]>> counts = new TreeMap<>();

  public void add(String truth, String answer, long count) {
    counts.computeIfAbsent(truth, label -> new TreeMap<>())
            .computeIfAbsent(answer, label -> new long[1])[0] +=
        count;
  }

  void addAll(Confusion other) {
    other.counts.forEach(
        (truth, row) -> row.forEach((answer, count) -> add(truth, answer, count[0])));
  }

  /** The true labels that occurred, in order. */
  public List<String> labels() {
    return List.copyOf(counts.keySet());
  }

  /** The true labels, and after them whatever else was answered. */
  public List<String> answers() {
    Stream<String> given =
        counts.values().stream()
            .flatMap(row -> row.keySet().stream())
            .sorted(Comparator.reverseOrder());
    return Stream.concat(counts.keySet().stream(), given).distinct().toList();
  }

  public long count(String truth, String answer) {
    long[] count = counts.getOrDefault(truth, Map.of()).get(answer);
    return count == null ? 0 : count[0];
  }

  /** How often a label was true. */
  public long support(String label) {
    return counts.getOrDefault(label, Map.of()).values().stream()
        .mapToLong(count -> count[0])
        .sum();
  }

  public long total() {
    return labels().stream().mapToLong(this::support).sum();
  }

  public double precision(String label) {
    return (double) count(label, label) / answered(label);
  }

  public double recall(String label) {
    return (double) count(label, label) / support(label);
  }

  public double f1(String label) {
    return 2.0 * count(label, label) / (support(label) + answered(label));
  }

  long answered(String answer) {
    return labels().stream().mapToLong(truth -> count(truth, answer)).sum();
  }

  double accuracy() {
    return (double) labels().stream().mapToLong(label -> count(label, label)).sum() / total();
  }

  /** The share of some labels' samples that got one of some answers. */
  double share(Predicate<String> label, Predicate<String> answer) {
    List<String> rows = labels().stream().filter(label).toList();
    long given =
        answers().stream()
            .filter(answer)
            .mapToLong(column -> rows.stream().mapToLong(row -> count(row, column)).sum())
            .sum();
    return (double) given / rows.stream().mapToLong(this::support).sum();
  }

  double meanRecall() {
    return labels().stream().mapToDouble(this::recall).average().orElse(Double.NaN);
  }

  double macroF1() {
    return labels().stream().mapToDouble(this::f1).average().orElse(Double.NaN);
  }
}
