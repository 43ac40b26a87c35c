package io.kinestream.models;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the wearer is doing, given once a hop.
 *
 * @param unit the current motion unit, if the model has units
 * @param quality what was wrong with the last second of samples; empty if nothing was
 */
public record Activity(
    StreamId stream,
    String model,
    long timeMicros,
    String activity,
    double confidence,
    @Nullable String unit,
    List<String> quality)
    implements Result {
  /** The activity given in place of one whose confidence is below the recipe's limit. */
  public static final String UNKNOWN = "unknown";
}
