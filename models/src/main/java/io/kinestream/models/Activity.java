package io.kinestream.models;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the wearer is doing, given once a hop.
 *
 * @param unit the current motion unit, if the model has units
 * @param quality what was wrong with the last second of samples; empty if nothing was
 * @param movement null unless the model has an accelerometer with gravity, in a known unit
 */
public record Activity(
    StreamId stream,
    String model,
    long timeMicros,
    String activity,
    double confidence,
    @Nullable String unit,
    List<String> quality,
    @Nullable Movement movement)
    implements Result {
  /** The activity given in place of one whose confidence is below the recipe's limit. */
  public static final String UNKNOWN = "unknown";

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

  /** An activity with no measures of movement. */
  public Activity(
      StreamId stream,
      String model,
      long timeMicros,
      String activity,
      double confidence,
      @Nullable String unit,
      List<String> quality) {
    this(stream, model, timeMicros, activity, confidence, unit, quality, null);
  }
}
