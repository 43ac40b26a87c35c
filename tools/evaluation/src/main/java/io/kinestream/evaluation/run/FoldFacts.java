package io.kinestream.evaluation.run;

import java.util.List;
import java.util.Map;

/**
 * What is known of a finished fold beside its results.
 *
 * @param model the model's id
 * @param trainingSeconds CPU time
 * @param sharedStages the leading stages that were taken from another model of this fold
 * @param recognitionSeconds CPU time, or NaN
 * @param curves the learning curves of the stages that were trained
 */
public record FoldFacts(
    String model,
    double rateHz,
    double hopSeconds,
    long parameters,
    long modelBytes,
    double trainingSeconds,
    int sharedStages,
    double recognitionSeconds,
    Map<String, List<Point>> curves,
    List<String> notices) {
  /** A point on a learning curve. */
  public record Point(int step, double value) {}
}
