package io.kinestream.study.person;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.Summary;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * What a person does in each minute of the clock, over all their days. As in GGIR, time that was
 * not worn or has no data is filled with the mean of the same time on the other days. A time that
 * none of them has adds nothing.
 */
public final class UsualDay {
  /** The seconds that were filled. */
  public static final String FILLED = "filled_s";

  private static final int MINUTES = 1440;
  private static final long MINUTE_MICROS = 60_000_000;

  /**
   * Something that adds up over minutes.
   *
   * @param known the microseconds of a period over which its amount was found
   */
  private record Total(
      String name, ToDoubleFunction<Summary> amount, ToLongFunction<Summary> known) {}

  private final List<Total> totals = new ArrayList<>();
  private final double[][] amounts;
  private final long[][] knownMicros;
  private final Set<String> cutPoints = new HashSet<>();

  public UsualDay(List<String> activities) {
    ToLongFunction<Summary> checked = StudyDay::checkedWornMicros;
    totals.add(new Total(FILLED, part -> checked.applyAsLong(part) / 1e6, checked));
    totals.add(
        new Total(StepMeter.STEP_COUNT.name(), part -> total(part, StepMeter.STEP_COUNT), checked));
    totals.add(
        new Total(
            MovementMeter.ENMO_MG.name(),
            part -> total(part, MovementMeter.ENMO_MG) * checked.applyAsLong(part) / 1e6,
            checked));
    for (StudyMeasure band : StudyMeasure.BANDS) {
      totals.add(
          new Total(
              band.field(),
              part -> part.study().millionths().getOrDefault(band, 0L) / 1e6,
              part -> part.study().cutPoints().isEmpty() ? 0 : checked.applyAsLong(part)));
    }
    for (String activity : activities) {
      totals.add(
          new Total(
              nameOf(activity),
              part ->
                  (part.totals().activityMicros().getOrDefault(activity, 0L)
                          - part.totals().notWornMicros().getOrDefault(activity, 0L))
                      / 1e6,
              part -> part.totals().countedMicros() - part.totals().notWornTotalMicros()));
    }
    amounts = new double[totals.size()][MINUTES];
    knownMicros = new long[totals.size()][MINUTES];
  }

  private static double total(Summary part, Column column) {
    return part.totals().measures().value(column).orElse(0);
  }

  /** The names of the adjusted totals other than the activities', as their columns have them. */
  public static List<String> names() {
    return Stream.concat(
            Stream.of(StepMeter.STEP_COUNT.name(), MovementMeter.ENMO_MG.name()),
            StudyMeasure.BANDS.stream().map(StudyMeasure::field))
        .toList();
  }

  /** The name of an activity's adjusted seconds, which no other total has. */
  public static String nameOf(String activity) {
    return ":" + activity;
  }

  public void add(Summary minute) {
    int slot = slotOf(minute.period().startMicros(), minute.period().zone());
    for (int i = 0; i < totals.size(); i++) {
      amounts[i][slot] += totals.get(i).amount.applyAsDouble(minute);
      knownMicros[i][slot] += totals.get(i).known.applyAsLong(minute);
    }
    if (!minute.study().cutPoints().isEmpty()) {
      cutPoints.add(minute.study().cutPoints());
    }
  }

  private static int slotOf(long micros, ZoneId zone) {
    return PersonDays.local(micros, zone).get(ChronoField.MINUTE_OF_DAY);
  }

  /**
   * A day's adjusted totals, once every day's minutes have been added.
   *
   * @param minutes gives the day's own again, if they are needed
   */
  public Map<String, Double> adjusted(Summary day, Supplier<List<Summary>> minutes) {
    CalendarPeriod period = day.period();
    long checked = StudyDay.checkedWornMicros(day);
    if (checked == 0) {
      return Map.of();
    }
    List<Summary> own = checked < period.lengthMicros() ? minutes.get() : List.of();
    int[] slots = new int[MINUTES];
    if (checked < period.lengthMicros()) {
      if (own.stream().mapToLong(Summary::dataMicros).sum() != day.dataMicros()) {
        return Map.of();
      }
      // A change of clocks shows some minutes twice, or never.
      for (long at = period.startMicros(); at < period.endMicros(); at += MINUTE_MICROS) {
        slots[slotOf(at, period.zone())]++;
      }
    }
    Map<String, Double> adjusted = new HashMap<>();
    int[] places =
        own.stream()
            .mapToInt(minute -> slotOf(minute.period().startMicros(), period.zone()))
            .toArray();
    for (int i = 0; i < totals.size(); i++) {
      Total total = totals.get(i);
      if (total.known.applyAsLong(day) > 0) {
        adjusted.put(total.name, total.amount.applyAsDouble(day) + filling(i, own, places, slots));
      }
    }
    double seconds = requireNonNull(adjusted.get(FILLED));
    adjusted.put(FILLED, seconds - checked / 1e6);
    adjusted.computeIfPresent(MovementMeter.ENMO_MG.name(), (name, amount) -> amount / seconds);
    if (cutPoints.size() > 1) {
      StudyMeasure.BANDS.forEach(band -> adjusted.remove(band.field()));
    }
    return adjusted;
  }

  /** What a day's missing time adds to one total. */
  private double filling(int index, List<Summary> own, int[] places, int[] slots) {
    double[] others = amounts[index].clone();
    long[] ownMicros = new long[MINUTES];
    for (int i = 0; i < places.length; i++) {
      others[places[i]] -= totals.get(index).amount.applyAsDouble(own.get(i));
      ownMicros[places[i]] += totals.get(index).known.applyAsLong(own.get(i));
    }
    double filling = 0;
    for (int slot = 0; slot < MINUTES; slot++) {
      long missing = slots[slot] * MINUTE_MICROS - ownMicros[slot];
      long elsewhere = knownMicros[index][slot] - ownMicros[slot];
      if (missing > 0 && elsewhere > 0) {
        filling += Math.max(0, others[slot]) * (double) missing / (double) elsewhere;
      }
    }
    return filling;
  }
}
