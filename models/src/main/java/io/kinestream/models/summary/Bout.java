package io.kinestream.models.summary;

import io.kinestream.models.StreamId;
import org.jspecify.annotations.Nullable;

/**
 * An unbroken spell of one activity.
 *
 * @param model the model that gave its last result
 * @param startMicros the time of its first result
 * @param endMicros the start of the next bout, or the time of its last result if the data stopped
 * @param next the activity that followed, or null if the data stopped
 * @param totals null if its results had no measures of movement
 */
public record Bout(
    StreamId stream,
    String model,
    String activity,
    long startMicros,
    long endMicros,
    double meanConfidence,
    @Nullable String next,
    @Nullable Totals totals) {
  /** A bout's steps, and how much of it was known at its end not to have been worn. */
  public record Totals(long steps, long notWornMicros) {}

  public Bout(
      StreamId stream,
      String model,
      String activity,
      long startMicros,
      long endMicros,
      double meanConfidence,
      @Nullable String next) {
    this(stream, model, activity, startMicros, endMicros, meanConfidence, next, null);
  }

  public long durationMicros() {
    return endMicros - startMicros;
  }
}
