package io.kinestream.models.ledger;

import io.kinestream.models.Activity;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.epochs.EpochCount;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.Overlaps;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Spell;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Traits;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts each moment of a period once, from the best recording of it. */
final class Counting {
  /** Further than any stint reaches, so that every period cuts the stints at its ends alike. */
  private static final long MARGIN_MICROS = 120_000_000;

  /** Above this, published cut points for the hip and the wrist no longer say sedentary. */
  private static final double ACTIVE_ENMO_MG = 45;

  private static final Comparator<Stint> BEST_FIRST =
      Comparator.comparing(Stint::filler)
          .thenComparing(stint -> stint.wear() != Wear.WORN)
          .thenComparing(stint -> stint.traits().flagged())
          .thenComparing(stint -> stint.traits().motion())
          .thenComparing(
              stint ->
                  stint.traits().motion() == Traits.Motion.MOVING
                      && stint.totals().value(MovementMeter.ENMO_MG).orElse(0) < ACTIVE_ENMO_MG)
          .thenComparing(stint -> stint.stream().session())
          .thenComparingLong(Stint::startMicros)
          .thenComparingLong(Stint::endMicros)
          .thenComparing(Stint::activity);

  private Counting() {}

  /**
   * Adds a period up.
   *
   * @param earlier what was counted before, which keeps its time until the stints cover all of it
   */
  static Tally tally(StintLog log, CalendarPeriod period, @Nullable Tally earlier) {
    List<List<Overlaps.Part<Stint>>> clocks = parts(log, period.startMicros(), period.endMicros());
    Tally tally = add(clocks, new Tally(period), new Intervals());
    tally.setStudy(study(clocks, period, log.rules.cutPoints()));
    return earlier == null || earlier.isWithin(tally)
        ? tally
        : add(clocks, earlier.copy(), earlier.claimed());
  }

  private static StudyValues study(
      List<List<Overlaps.Part<Stint>>> clocks, CalendarPeriod period, CutPoints cutPoints) {
    EpochCount count = new EpochCount(cutPoints, period.unit() == PeriodUnit.DAY);
    for (List<Overlaps.Part<Stint>> clock : clocks) {
      for (Overlaps.Part<Stint> part : clock) {
        boolean inside =
            part.fromMicros() < period.endMicros()
                && (part.toMicros() > period.startMicros()
                    || part.fromMicros() == period.startMicros());
        if (inside && part.spell().totals().value(MovementMeter.WEAR).isPresent()) {
          Stint stint =
              part.spell()
                  .share(part.fromMicros(), part.toMicros())
                  .within(period.startMicros(), period.endMicros());
          count.add(
              stint.startMicros(),
              stint.endMicros(),
              stint.epochs(),
              stint.totals().value(MovementMeter.ENMO_MG).orElse(0),
              (long) stint.totals().value(StepMeter.STEP_COUNT).orElse(0),
              stint.wear() == Wear.WORN);
        }
      }
      count.endClock();
    }
    return count.values();
  }

  static long notWornMicros(StintLog log, Spell spell) {
    return parts(log, spell.startMicros(), spell.endMicros()).stream()
        .flatMap(List::stream)
        .filter(
            part -> part.spell().wear() != Wear.WORN && part.spell().clock().equals(spell.clock()))
        .mapToLong(
            part ->
                Math.max(
                    0,
                    Math.min(part.toMicros(), spell.endMicros())
                        - Math.max(part.fromMicros(), spell.startMicros())))
        .sum();
  }

  private static List<List<Overlaps.Part<Stint>>> parts(
      StintLog log, long fromMicros, long toMicros) {
    return Overlaps.resolve(
        log.between(fromMicros - MARGIN_MICROS, toMicros + MARGIN_MICROS),
        BEST_FIRST,
        stint -> !stint.filler());
  }

  private static Tally add(
      List<List<Overlaps.Part<Stint>>> clocks, Tally tally, Intervals claimed) {
    for (List<Overlaps.Part<Stint>> clock : clocks) {
      Overlaps.Part<Stint> before = null;
      for (Overlaps.Part<Stint> part : clock) {
        String previous = previous(before, part);
        claimed.forEachHole(
            part.fromMicros(),
            part.toMicros(),
            (from, to) -> {
              Totals share =
                  new Overlaps.Part<>(part.spell(), from, to, false).shareOf(part.spell().totals());
              tally.add(
                  part.spell().part(from, to, from == part.fromMicros() ? previous : null, share),
                  part.twice());
            });
        before = part;
      }
    }
    return tally;
  }

  /** The activity that is left where a part starts. At a seam no stream has seen the change. */
  private static @Nullable String previous(
      Overlaps.@Nullable Part<Stint> before, Overlaps.Part<Stint> part) {
    Stint stint = part.spell();
    if (before == null
        || before.toMicros() < part.fromMicros()
        || (before.spell().stream().equals(stint.stream()) && !before.spell().filler())) {
      return part.fromMicros() == stint.startMicros() ? stint.previous() : null;
    }
    String left = before.spell().activity();
    boolean known = !left.equals(Activity.UNKNOWN) && !stint.activity().equals(Activity.UNKNOWN);
    return known && !left.equals(stint.activity()) ? left : null;
  }
}
