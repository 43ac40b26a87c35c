package io.kinestream.models.summary;

import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import org.jspecify.annotations.Nullable;

/**
 * Part of a bout, handed over to be counted. Summaries are made of these rather than of bouts, so
 * that a minute need not wait for the end of a night's sleep. It may be of no length.
 *
 * @param model the one that gave its results, or empty if that is not known
 * @param previous the activity that was left at its start, if there was a transition
 * @param paused whether the data stopped here, so that the periods it touches are due
 * @param totals what its results measured
 * @param epochs their ENMO and steps in finer steps of time, where those are known
 * @param filler whether it only carries an activity over the seam between two recordings
 */
public record Stint(
    StreamId stream,
    String model,
    String activity,
    long startMicros,
    long endMicros,
    @Nullable String previous,
    boolean paused,
    Totals totals,
    Epochs epochs,
    Wear wear,
    Traits traits,
    boolean filler)
    implements Spell {
  public String subject() {
    return stream.subject();
  }

  @Override
  public boolean setBack() {
    return traits.setBack();
  }

  public Stint notWorn() {
    return new Stint(
        stream,
        model,
        activity,
        startMicros,
        endMicros,
        previous,
        paused,
        totals,
        epochs,
        Wear.NOT_WORN,
        traits,
        filler);
  }

  public Stint pausing() {
    return new Stint(
        stream,
        model,
        activity,
        startMicros,
        endMicros,
        previous,
        true,
        totals,
        epochs,
        wear,
        traits,
        filler);
  }

  /** Some of its time, with totals of its own. Whether the data stopped is no part of that. */
  public Stint part(long fromMicros, long toMicros, @Nullable String left, Totals measured) {
    return new Stint(
        stream,
        model,
        activity,
        fromMicros,
        toMicros,
        left,
        false,
        measured,
        epochs.within(fromMicros, toMicros, fromMicros == startMicros),
        wear,
        traits,
        filler);
  }

  /**
   * Its time within some bounds. A mean holds for every part, and what is counted goes with the
   * first.
   */
  public Stint within(long fromMicros, long toMicros) {
    long from = Math.max(startMicros, fromMicros);
    long to = Math.min(endMicros, toMicros);
    boolean first = from == startMicros;
    return part(from, to, first ? previous : null, first ? totals : totals.uncounted());
  }

  /** Some of its time, with that time's share of what it counted. */
  public Stint share(long fromMicros, long toMicros) {
    Totals share = new Overlaps.Part<>(this, fromMicros, toMicros, false).shareOf(totals);
    Stint part = part(fromMicros, toMicros, fromMicros == startMicros ? previous : null, share);
    return paused && toMicros == endMicros ? part.pausing() : part;
  }

  /** Whether it would add nothing to a period. */
  public boolean isEmpty() {
    return startMicros == endMicros && previous == null && !totals.hasCounts();
  }
}
