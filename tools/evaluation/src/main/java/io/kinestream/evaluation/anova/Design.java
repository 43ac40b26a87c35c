package io.kinestream.evaluation.anova;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One value for every subject under every combination of the factors' levels.
 *
 * @param factors those that vary; the subject comes last
 * @param values with the last factor's level changing fastest
 */
public record Design(List<Factor> factors, double[] values) {
  /** A factor, and its levels in the order in which they were met. */
  public record Factor(String name, List<String> levels) {}

  /** A subject's figure under one level of each factor. */
  public record Observation(Map<String, String> levels, String subject, double value) {}

  private static final int MAX_FACTORS = 6;
  private static final String NO_LEVEL = "(none)";

  /**
   * Arranges observations. A subject who lacks a value anywhere is left out.
   *
   * @throws InputException unless every combination occurs, and only once for a subject
   */
  public static Design of(List<Observation> observations, Progress progress) {
    List<Factor> factors = new ArrayList<>();
    for (String name :
        observations.stream().flatMap(one -> one.levels.keySet().stream()).distinct().toList()) {
      List<String> levels =
          observations.stream()
              .map(one -> one.levels.getOrDefault(name, NO_LEVEL))
              .distinct()
              .toList();
      if (levels.size() > 1) {
        factors.add(new Factor(name, levels));
      }
    }
    if (factors.isEmpty() || factors.size() > MAX_FACTORS) {
      throw new InputException(
          "An analysis of variance needs results that differ in 1 to "
              + MAX_FACTORS
              + " factors, such as the recipe or the split, and these differ in "
              + factors.size()
              + ".");
    }
    Map<List<String>, Map<String, Double>> cells = new HashMap<>();
    for (Observation one : observations) {
      List<String> cell =
          factors.stream().map(factor -> one.levels.getOrDefault(factor.name, NO_LEVEL)).toList();
      if (cells.computeIfAbsent(cell, key -> new HashMap<>()).put(one.subject, one.value) != null) {
        throw new InputException(
            "Subject " + one.subject + " has two results for " + cell + ". Give each report once.");
      }
    }
    List<Map<String, Double>> ordered = new ArrayList<>();
    collect(factors, List.of(), cells, ordered);
    List<String> all = observations.stream().map(Observation::subject).distinct().sorted().toList();
    List<String> whole =
        all.stream()
            .filter(
                subject ->
                    ordered.stream()
                        .allMatch(cell -> Double.isFinite(cell.getOrDefault(subject, Double.NaN))))
            .toList();
    if (whole.size() < 2) {
      throw new InputException(
          "An analysis of variance needs two subjects who have the figure in every result, and there are "
              + whole.size()
              + ".");
    }
    if (whole.size() < all.size()) {
      progress.notice(
          "These subjects lack the figure in some result, and are left out: "
              + all.stream()
                  .filter(subject -> !whole.contains(subject))
                  .collect(Collectors.joining(", "))
              + ".");
    }
    factors.add(new Factor("subject", whole));
    return new Design(
        List.copyOf(factors),
        ordered.stream()
            .flatMap(cell -> whole.stream().map(cell::get))
            .mapToDouble(value -> requireNonNull(value))
            .toArray());
  }

  private static void collect(
      List<Factor> factors,
      List<String> cell,
      Map<List<String>, Map<String, Double>> cells,
      List<Map<String, Double>> ordered) {
    if (cell.size() < factors.size()) {
      for (String level : factors.get(cell.size()).levels) {
        collect(factors, Stream.concat(cell.stream(), Stream.of(level)).toList(), cells, ordered);
      }
    } else if (cells.containsKey(cell)) {
      ordered.add(cells.get(cell));
    } else {
      throw new InputException(
          "An analysis of variance needs every combination of "
              + factors.stream().map(Factor::name).toList()
              + ", and there is no result for "
              + cell
              + ".");
    }
  }

  /** The factors other than the subject. */
  public List<Factor> fixed() {
    return factors.subList(0, factors.size() - 1);
  }

  public List<String> subjects() {
    return factors.get(factors.size() - 1).levels;
  }

  /** How far apart in the values two neighbouring levels of a factor lie. */
  int stride(int factor) {
    return factors.stream()
        .skip(factor + 1L)
        .mapToInt(later -> later.levels.size())
        .reduce(1, (a, b) -> a * b);
  }

  /** The level of a factor that a value belongs to. */
  int level(int factor, int value) {
    return value / stride(factor) % factors.get(factor).levels.size();
  }
}
