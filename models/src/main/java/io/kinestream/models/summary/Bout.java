package io.kinestream.models.summary;

import io.kinestream.models.StreamId;
import io.kinestream.models.measures.Totals;
import org.jspecify.annotations.Nullable;

/**
 * An unbroken spell of one activity.
 *
 * @param model the model that gave its last result
 * @param startMicros the time of its first result
 * @param endMicros the start of the next bout, or the time of its last result if the data stopped
 * @param next the activity that followed, or null if the data stopped
 * @param totals of the columns that bouts add up, with the time known at its end not to have been
 *     worn
 */
public record Bout(
    StreamId stream,
    String model,
    String activity,
    long startMicros,
    long endMicros,
    double meanConfidence,
    @Nullable String next,
    Totals totals) {

  public long durationMicros() {
    return endMicros - startMicros;
  }
}
