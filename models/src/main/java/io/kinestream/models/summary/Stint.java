package io.kinestream.models.summary;

import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import org.jspecify.annotations.Nullable;

/**
 * Part of a bout, handed over to be counted. Summaries are made of these rather than of bouts, so
 * that a minute need not wait for the end of a night's sleep. It may be of no length.
 *
 * @param previous the activity that was left at {@code fromMicros}, if there was a transition
 * @param paused whether the data stopped here, so that the periods it touches are due
 * @param totals what its results measured
 */
public record Stint(
    String subject,
    String activity,
    long fromMicros,
    long toMicros,
    @Nullable String previous,
    boolean paused,
    Totals totals,
    Wear wear) {}
