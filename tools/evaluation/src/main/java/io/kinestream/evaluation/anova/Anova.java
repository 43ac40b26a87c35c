package io.kinestream.evaluation.anova;

import io.kinestream.models.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * A factorial analysis of variance with the subject as a random factor, so that each effect is
 * tested against its interaction with the subject. A term is a set of factors, held as bits.
 */
public final class Anova {
  private static final int MAX_GROUPS = 32;

  /** Of the total sum of squares, the share below which a sum is only rounding. */
  private static final double ROUNDING = 1e-20;

  /** A main effect or an interaction. F and p are NaN if nothing varies. */
  public record Effect(List<String> factors, int degrees, int errorDegrees, double f, double p) {}

  /** Two groups compared by Tukey's honestly significant difference. */
  public record Pair(String first, String second, double firstMean, double secondMean, double p) {}

  private final Design design;
  private final int subjectBit;

  public Anova(Design design) {
    this.design = design;
    subjectBit = 1 << design.fixed().size();
  }

  /** The main effects, and then the interactions. */
  public List<Effect> effects() {
    return IntStream.range(1, subjectBit)
        .boxed()
        .sorted(Comparator.comparingInt(Integer::bitCount))
        .map(this::effect)
        .toList();
  }

  private Effect effect(int term) {
    int error = term | subjectBit;
    double f = squares(term) / degrees(term) / (squares(error) / degrees(error));
    // The upper tail of F, computed directly so that a small p keeps its digits.
    double p =
        Beta.regularizedBeta(
            degrees(error) / (degrees(error) + degrees(term) * f),
            degrees(error) / 2.0,
            degrees(term) / 2.0);
    return new Effect(
        members(term).mapToObj(factor -> design.factors().get(factor).name()).toList(),
        degrees(term),
        degrees(error),
        f,
        p);
  }

  /**
   * Compares each two combinations of some factors' levels, averaged over the other factors. The
   * error is pooled over those factors' interactions with the subject.
   */
  public List<Pair> tukey(List<String> names) {
    int term = term(names);
    Map<String, Double> means =
        IntStream.range(0, design.values().length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    value -> group(term, value),
                    LinkedHashMap::new,
                    Collectors.averagingDouble(value -> design.values()[value])));
    if (means.size() > MAX_GROUPS) {
      throw new InputException(
          "Tukey's test compares at most "
              + MAX_GROUPS
              + " groups, and "
              + names
              + " make "
              + means.size()
              + ".");
    }
    int[] errors =
        IntStream.rangeClosed(1, term)
            .filter(part -> (part & ~term) == 0)
            .map(part -> part | subjectBit)
            .toArray();
    int degrees = Arrays.stream(errors).map(this::degrees).sum();
    double standardError =
        Math.sqrt(
            Arrays.stream(errors).mapToDouble(this::squares).sum()
                / degrees
                * means.size()
                / design.values().length);
    StudentizedRange range = new StudentizedRange(means.size(), degrees);
    List<Map.Entry<String, Double>> groups = List.copyOf(means.entrySet());
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      for (Map.Entry<String, Double> other : groups.subList(i + 1, groups.size())) {
        double difference = Math.abs(groups.get(i).getValue() - other.getValue());
        pairs.add(
            new Pair(
                groups.get(i).getKey(),
                other.getKey(),
                groups.get(i).getValue(),
                other.getValue(),
                difference < 1e-12 ? 1 : range.above(difference / standardError)));
      }
    }
    return pairs;
  }

  private int term(List<String> names) {
    List<String> known = design.fixed().stream().map(Design.Factor::name).toList();
    if (names.isEmpty() || !known.containsAll(names)) {
      throw new InputException(
          "The factors that vary are "
              + String.join(", ", known)
              + ", not "
              + String.join(", ", names)
              + ".");
    }
    return names.stream().distinct().mapToInt(name -> 1 << known.indexOf(name)).sum();
  }

  private String group(int term, int value) {
    return members(term)
        .mapToObj(factor -> design.factors().get(factor).levels().get(design.level(factor, value)))
        .collect(Collectors.joining(", "));
  }

  private IntStream members(int term) {
    return IntStream.range(0, design.factors().size()).filter(factor -> (term >> factor & 1) == 1);
  }

  private int degrees(int term) {
    return members(term)
        .map(factor -> design.factors().get(factor).levels().size() - 1)
        .reduce(1, (a, b) -> a * b);
  }

  /**
   * A term's part of the values is what is left on centring along its factors and averaging along
   * the others.
   */
  private double squares(int term) {
    double[] part = design.values();
    for (int factor = 0; factor < design.factors().size(); factor++) {
      double[] means = meansAlong(factor, part);
      part = (term >> factor & 1) == 1 ? MathArrays.ebeSubtract(part, means) : means;
    }
    double squares = StatUtils.sumSq(part);
    return squares > ROUNDING * StatUtils.sumSq(design.values()) ? squares : 0;
  }

  private double[] meansAlong(int factor, double[] values) {
    int stride = design.stride(factor);
    int levels = design.factors().get(factor).levels().size();
    double[] means = new double[values.length];
    for (int value = 0; value < values.length; value++) {
      int first = value - value / stride % levels * stride;
      for (int level = 0; level < levels; level++) {
        means[value] += values[first + level * stride] / levels;
      }
    }
    return means;
  }
}
