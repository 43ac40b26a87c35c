package io.kinestream.rigs.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Activity;
import io.kinestream.models.Result;
import io.kinestream.wire.results.ResultJson;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How the results of a disturbed run differ from an undisturbed one's.
 *
 * @param twice results that came more often than they should
 * @param unexpected results that the undisturbed run lacks
 * @param disordered results that came before an earlier one of their stream and kind
 * @param confidenceGap the largest difference in confidence, or in a probability, between matching
 *     results
 */
public record Comparison(
    long lost, long twice, long unexpected, long disordered, double confidenceGap) {
  /** A network's sums depend on the size of the batch, in their last bits. */
  static final double CONFIDENCE_TOLERANCE = 1e-4;

  private record Place(int index, Result result) {}

  public static Comparison of(List<Result> expected, List<Result> actual) {
    Map<String, Deque<Place>> awaited = new HashMap<>();
    for (int i = 0; i < expected.size(); i++) {
      awaited
          .computeIfAbsent(identity(expected.get(i)), key -> new ArrayDeque<>(1))
          .add(new Place(i, expected.get(i)));
    }
    Map<List<Object>, Integer> reached = new HashMap<>();
    long twice = 0;
    long unexpected = 0;
    long disordered = 0;
    double gap = 0;
    for (Result result : actual) {
      Deque<Place> places = awaited.get(identity(result));
      if (places == null) {
        unexpected++;
      } else if (places.isEmpty()) {
        twice++;
      } else {
        Place place = places.remove();
        gap = Math.max(gap, gap(place.result, result));
        Integer before = reached.put(List.of(result.stream(), result.getClass()), place.index);
        disordered += before != null && before > place.index ? 1 : 0;
      }
    }
    return new Comparison(
        awaited.values().stream().mapToLong(Deque::size).sum(), twice, unexpected, disordered, gap);
  }

  public boolean isSame() {
    return lost + twice + unexpected + disordered == 0 && confidenceGap <= CONFIDENCE_TOLERANCE;
  }

  private static double gap(Result expected, Result actual) {
    double gap = Math.abs(expected.confidence() - actual.confidence());
    if (expected instanceof Activity one && actual instanceof Activity other) {
      if (!one.probabilities().keySet().equals(other.probabilities().keySet())) {
        return 1;
      }
      for (Map.Entry<String, Double> label : one.probabilities().entrySet()) {
        gap =
            Math.max(
                gap,
                Math.abs(
                    label.getValue() - other.probabilities().getOrDefault(label.getKey(), 0.0)));
      }
    }
    return gap;
  }

  /** Every field but the probabilities and the confidence, which are the last. */
  private static String identity(Result result) {
    String json = new String(ResultJson.write(result), UTF_8);
    int probabilities = json.indexOf(",\"probabilities\":");
    return json.substring(
        0, probabilities >= 0 ? probabilities : json.lastIndexOf(",\"confidence\":"));
  }
}
