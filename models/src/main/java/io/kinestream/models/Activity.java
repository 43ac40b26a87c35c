package io.kinestream.models;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the wearer is doing, given once a hop.
 *
 * @param unit the current motion unit, if the model has units
 * @param quality what was wrong with the last second of samples; empty if nothing was
 * @param measures what was measured since the stream's result before this one, by the names of the
 *     record's fields, with 1 and 0 for true and false; without those that could not be measured
 * @param probabilities every label's probability, in the model's order; empty unless they were
 *     asked for. That of the model's answer is the confidence
 */
public record Activity(
    StreamId stream,
    String model,
    long timeMicros,
    String activity,
    double confidence,
    @Nullable String unit,
    List<String> quality,
    Map<String, Double> measures,
    Map<String, Double> probabilities)
    implements Result {

  /** The activity given in place of one whose confidence is below the recipe's limit. */
  public static final String UNKNOWN = "unknown";

  /** An activity without probabilities. */
  public Activity(
      StreamId stream,
      String model,
      long timeMicros,
      String activity,
      double confidence,
      @Nullable String unit,
      List<String> quality,
      Map<String, Double> measures) {
    this(stream, model, timeMicros, activity, confidence, unit, quality, measures, Map.of());
  }

  /**
   * What the accelerometer showed since the stream's result before this one.
   *
   * @param steps a walk's first six come together, once they have proved to be a walk
   * @param cadenceSpm steps a minute over the last two strides; 0 when not stepping
   * @param enmoMg the mean of the norm less 1 g, with negative values as zero, in thousandths of a
   *     g
   * @param motionless whether no axis has deviated by 13 mg in the last 10 to 20 s
   */
  public record Movement(int steps, double cadenceSpm, double enmoMg, boolean motionless) {}

  /**
   * Four of the measures; null unless the model has an accelerometer with gravity, in a known unit.
   */
  public @Nullable Movement movement() {
    Double steps = measures.get("steps");
    return steps == null
        ? null
        : new Movement(
            steps.intValue(),
            measures.getOrDefault("cadence_spm", 0.0),
            measures.getOrDefault("enmo_mg", 0.0),
            measures.getOrDefault("motionless", 0.0) > 0);
  }

  @Override
  public Kind kind() {
    return Kind.ACTIVITY;
  }

  @Override
  public Activity withStream(StreamId other) {
    return new Activity(
        other, model, timeMicros, activity, confidence, unit, quality, measures, probabilities);
  }
}
