package io.kinestream.evaluation.run;

import io.kinestream.datasets.Dataset;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.plan.Candidate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** One candidate's scores over all folds. */
public final class CandidateScores {
  /**
   * What a candidate costs, as means over its folds. Times are CPU times, or NaN if unknown.
   *
   * @param timesRealTime the seconds of recordings that one CPU second recognises
   */
  public record Cost(
      double parameters,
      double modelBytes,
      double trainingSeconds,
      double microsPerWindow,
      double timesRealTime) {}

  private final Candidate candidate;
  private final List<FoldScore> folds;
  private final Scorecard pooled = new Scorecard();
  private final Map<String, Scorecard> subjects = new TreeMap<>();
  private final Map<String, Scorecard> folders = new TreeMap<>();

  CandidateScores(
      Candidate candidate, List<FoldScore> folds, Function<Dataset.Place, String> folderNames) {
    this.candidate = candidate;
    this.folds = folds;
    for (FoldScore fold : folds) {
      for (FoldScore.Tested recording : fold.recordings()) {
        pooled.addAll(recording.scorecard());
        folders
            .computeIfAbsent(folderNames.apply(recording.place()), folder -> new Scorecard())
            .addAll(recording.scorecard());
        subjects
            .computeIfAbsent(recording.stream().subject(), subject -> new Scorecard())
            .addAll(recording.scorecard());
      }
    }
  }

  public Candidate candidate() {
    return candidate;
  }

  public String name() {
    return candidate.name();
  }

  public List<FoldScore> folds() {
    return folds;
  }

  public Scorecard pooled() {
    return pooled;
  }

  public Map<String, Scorecard> subjects() {
    return Collections.unmodifiableMap(subjects);
  }

  /** The scores of each DATA, or of each of its top folders. */
  public Map<String, Scorecard> folders() {
    return Collections.unmodifiableMap(folders);
  }

  /** The mean over the folders that have a figure. */
  public double folderMean(ToDoubleFunction<Scorecard> figure) {
    return folders.values().stream()
        .mapToDouble(figure)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  /** The mean over the subjects who have the figure. */
  public double mean(Figure figure) {
    return overSubjects(figure).getMean();
  }

  /** The sample standard deviation over subjects, which needs two of them. */
  public double deviation(Figure figure) {
    DescriptiveStatistics values = overSubjects(figure);
    return values.getN() < 2 ? Double.NaN : values.getStandardDeviation();
  }

  public Cost cost() {
    if (candidate.predictions() != null) {
      return new Cost(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    double recognition = average(fold -> fold.facts().recognitionSeconds());
    return new Cost(
        average(fold -> (double) fold.facts().parameters()),
        average(fold -> (double) fold.facts().modelBytes()),
        average(fold -> fold.facts().training().seconds()),
        1e6 * recognition / average(fold -> fold.testSeconds() / fold.facts().hopSeconds()),
        average(FoldScore::testSeconds) / recognition);
  }

  /**
   * Whether training took over stages of another model, and so was quicker than it would be alone.
   */
  public boolean sharesStages() {
    return folds.stream().anyMatch(fold -> fold.facts().training().sharedStages() > 0);
  }

  private double average(ToDoubleFunction<FoldScore> value) {
    return folds.stream().mapToDouble(value).average().orElse(Double.NaN);
  }

  private DescriptiveStatistics overSubjects(Figure figure) {
    return new DescriptiveStatistics(
        subjects.values().stream().mapToDouble(figure::of).filter(Double::isFinite).toArray());
  }
}
