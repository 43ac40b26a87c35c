package io.kinestream.evaluation.run;

import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.metrics.Scorecard;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TTest;

/**
 * A two-sided paired t-test over subjects, of a candidate against the first one.
 *
 * @param difference the mean of the candidate's figure less the baseline's
 * @param halfWidth of the difference's 95% confidence interval
 * @param pHolm the p-value after Holm's correction for all candidates tested on this figure
 */
public record PairedTest(
    String candidate,
    String baseline,
    Figure figure,
    int subjects,
    double difference,
    double halfWidth,
    double p,
    double pHolm) {
  private static final List<Figure> FIGURES =
      List.of(Figure.LIVE_ACCURACY, Figure.MACRO_F1, Figure.TRANSITION_F1, Figure.INTENT_ERROR);

  static List<PairedTest> againstFirst(List<CandidateScores> scores) {
    CandidateScores first = scores.get(0);
    List<PairedTest> tests = new ArrayList<>();
    for (Figure figure : FIGURES) {
      Map<String, double[]> differences = new LinkedHashMap<>();
      for (CandidateScores other : scores.subList(1, scores.size())) {
        differences.put(
            other.name(),
            first.subjects().entrySet().stream()
                .mapToDouble(
                    subject ->
                        figure.of(other.subjects().getOrDefault(subject.getKey(), new Scorecard()))
                            - figure.of(subject.getValue()))
                .filter(Double::isFinite)
                .toArray());
      }
      tests.addAll(family(first.name(), figure, differences));
    }
    return tests;
  }

  /** Tests each candidate that has differences for two subjects or more. */
  static List<PairedTest> family(
      String baseline, Figure figure, Map<String, double[]> differences) {
    List<double[]> testable =
        differences.values().stream().filter(values -> values.length > 1).toList();
    double[] sorted = testable.stream().mapToDouble(PairedTest::pValue).sorted().toArray();
    List<PairedTest> tests = new ArrayList<>();
    differences.forEach(
        (candidate, values) -> {
          if (values.length > 1) {
            double p = pValue(values);
            double holm =
                IntStream.range(0, sorted.length)
                    .filter(rank -> sorted[rank] <= p)
                    .mapToDouble(rank -> (sorted.length - rank) * sorted[rank])
                    .max()
                    .orElse(p);
            double halfWidth =
                new TDistribution(values.length - 1).inverseCumulativeProbability(0.975)
                    * Math.sqrt(StatUtils.variance(values) / values.length);
            tests.add(
                new PairedTest(
                    candidate,
                    baseline,
                    figure,
                    values.length,
                    StatUtils.mean(values),
                    halfWidth,
                    p,
                    Math.min(1, holm)));
          }
        });
    return tests;
  }

  private static double pValue(double[] differences) {
    if (StatUtils.variance(differences) == 0) {
      return differences[0] == 0 ? 1 : 0;
    }
    return new TTest().tTest(0, differences);
  }
}
