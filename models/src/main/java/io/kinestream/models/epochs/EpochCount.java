package io.kinestream.models.epochs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Works out a period's {@link StudyMeasure}s from its measured time, one clock after another. */
public final class EpochCount {
  private static final long MINUTE_MICROS = 60_000_000;
  private static final long MILLION = 1_000_000;

  /** A minute with this much time measured is whole. */
  private static final long WHOLE_MICROS = 58_000_000;

  private static final int PEAK_MINUTES = 30;

  private final CutPoints cutPoints;
  private final boolean day;
  private final Map<StudyMeasure, Long> values = new EnumMap<>(StudyMeasure.class);
  private final WalkingBouts walks = new WalkingBouts(this::addWalk);

  // This clock's steps and time worn in each minute.
  private final Map<Long, Long> minuteSteps = new HashMap<>();
  private final Map<Long, Long> minuteMicros = new HashMap<>();

  private final List<Long> stepsOfMinutes = new ArrayList<>();
  private long wholeMinutes;

  // The open epoch: its time worn, and the stretch of that time which has no hole at its end.
  private long epoch;
  private double enmoMgMicros;
  private long micros;
  private long endMicros = Long.MIN_VALUE;
  private long unbrokenMicros = Long.MIN_VALUE;

  private long restingSinceMicros = Long.MIN_VALUE;
  private boolean measured;

  /** If the period is no day, it gets only the bands. */
  public EpochCount(CutPoints cutPoints, boolean day) {
    this.cutPoints = cutPoints;
    this.day = day;
    (day ? StudyMeasure.ALL : StudyMeasure.BANDS).forEach(measure -> values.put(measure, 0L));
  }

  /**
   * Adds measured time that follows all the clock's time so far.
   *
   * @param meanMg the ENMO of any of it that the epochs leave out
   * @param steps those that a summary counts in the minute where it starts
   */
  public void add(
      long fromMicros, long toMicros, Epochs epochs, double meanMg, long steps, boolean worn) {
    measured = true;
    if (day) {
      minuteSteps.merge(Math.floorDiv(fromMicros, MINUTE_MICROS), steps, Long::sum);
    }
    long at = fromMicros;
    do {
      long number = Epochs.at(at);
      long end = Math.min(toMicros, (number + 1) * Epochs.LENGTH_MICROS);
      if (day) {
        walks.add(number, epochs.steps(number));
      }
      if (worn && end > at) {
        addWorn(at, end, epochs.enmoMg(number, meanMg));
      }
      at = end;
    } while (at < toMicros);
  }

  private void addWorn(long fromMicros, long toMicros, double enmoMg) {
    if (Epochs.at(fromMicros) != epoch) {
      endEpoch();
      epoch = Epochs.at(fromMicros);
    }
    unbrokenMicros = fromMicros == endMicros ? unbrokenMicros : fromMicros;
    endMicros = toMicros;
    enmoMgMicros += enmoMg * (double) (toMicros - fromMicros);
    micros += toMicros - fromMicros;
  }

  private void endEpoch() {
    if (micros == 0) {
      return;
    }
    // Rounded, so that a value which equals a cut point is not taken for just under it.
    StudyMeasure band = cutPoints.bandOf(Math.rint(1e6 * enmoMgMicros / (double) micros) / 1e6);
    values.merge(band, micros, Long::sum);
    if (day) {
      minuteMicros.merge(Math.floorDiv(endMicros - 1, MINUTE_MICROS), micros, Long::sum);
      if (band == StudyMeasure.BAND_INACTIVE_S) {
        long rest = endMicros - Math.max(restingSinceMicros, unbrokenMicros);
        values.merge(StudyMeasure.LONGEST_REST_S, rest, Math::max);
      } else {
        restingSinceMicros = endMicros;
      }
    }
    enmoMgMicros = 0;
    micros = 0;
  }

  private void addWalk(long lengthMicros) {
    long minutes = lengthMicros / MINUTE_MICROS;
    if (minutes < 1) {
      addWalk(StudyMeasure.WALKS_UNDER_1MIN, StudyMeasure.WALKS_UNDER_1MIN_S, lengthMicros);
    } else if (minutes < 5) {
      addWalk(StudyMeasure.WALKS_1_5MIN, StudyMeasure.WALKS_1_5MIN_S, lengthMicros);
    } else if (minutes < 10) {
      addWalk(StudyMeasure.WALKS_5_10MIN, StudyMeasure.WALKS_5_10MIN_S, lengthMicros);
    } else {
      addWalk(StudyMeasure.WALKS_FROM_10MIN, StudyMeasure.WALKS_FROM_10MIN_S, lengthMicros);
    }
  }

  private void addWalk(StudyMeasure count, StudyMeasure time, long lengthMicros) {
    values.merge(count, MILLION, Long::sum);
    values.merge(time, lengthMicros, Long::sum);
  }

  /** Ends a clock. The same times on the next one are other moments. */
  public void endClock() {
    endEpoch();
    walks.finish();
    stepsOfMinutes.addAll(minuteSteps.values());
    wholeMinutes += minuteMicros.values().stream().filter(time -> time >= WHOLE_MICROS).count();
    minuteSteps.clear();
    minuteMicros.clear();
    endMicros = Long.MIN_VALUE;
    restingSinceMicros = Long.MIN_VALUE;
  }

  /** The values, once the last clock has ended. */
  public StudyValues values() {
    if (!measured) {
      return StudyValues.NONE;
    }
    values.put(
        StudyMeasure.MVPA_S,
        values.getOrDefault(StudyMeasure.BAND_MODERATE_S, 0L)
            + values.getOrDefault(StudyMeasure.BAND_VIGOROUS_S, 0L));
    putPeak(StudyMeasure.PEAK_1MIN_SPM, 1);
    putPeak(StudyMeasure.PEAK_30MIN_SPM, PEAK_MINUTES);
    return new StudyValues(cutPoints.name(), values);
  }

  /** Minutes without steps count too , or idle days would drop out. */
  private void putPeak(StudyMeasure peak, int minutes) {
    if (wholeMinutes < minutes) {
      values.remove(peak);
      return;
    }
    long steps =
        stepsOfMinutes.stream()
            .sorted(Comparator.reverseOrder())
            .limit(minutes)
            .reduce(0L, Long::sum);
    values.put(peak, MILLION / 10 * Math.round(10.0 * (double) steps / minutes));
  }
}
