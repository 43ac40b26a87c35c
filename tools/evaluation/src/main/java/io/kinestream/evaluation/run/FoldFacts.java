package io.kinestream.evaluation.run;

import io.kinestream.models.methods.intent.lirnet.ActivationMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a finished fold beside its results.
 *
 * @param model the model's id
 * @param labels the model's
 * @param parameters like the bytes, 0 for predictions from elsewhere
 * @param recognitionSeconds CPU time, or NaN
 * @param activationMap over the test recordings, if the model has a LIR-Net
 * @param notices those of the test
 */
public record FoldFacts(
    String model,
    List<String> labels,
    double rateHz,
    double hopSeconds,
    long parameters,
    long modelBytes,
    TrainingRun training,
    double recognitionSeconds,
    @Nullable ActivationMap activationMap,
    List<String> notices) {
  /**
   * How the model's training went.
   *
   * @param seconds CPU time
   * @param sharedStages the leading stages that were taken from another model of this fold
   * @param curves the learning curves of the other stages
   */
  public record TrainingRun(
      double seconds, int sharedStages, Map<String, List<Point>> curves, List<String> notices) {}

  /** A point on a learning curve. */
  public record Point(int step, double value) {}
}
