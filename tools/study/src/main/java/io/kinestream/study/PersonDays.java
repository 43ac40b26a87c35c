package io.kinestream.study;

import io.kinestream.models.summary.MovementTotals;
import io.kinestream.models.summary.Summary;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** What is kept of a person once their rows and pictures have been written. */
record PersonDays(
    String subject, ZoneId zone, List<Summary> days, List<RecordingQuality> recordings) {
  /** A day with less wear than this says little of a whole day, and is left out of the means. */
  static final long FULL_DAY_MICROS = 10 * 3_600_000_000L;

  static long notWornMicros(Summary summary) {
    return summary.movement() == null ? 0 : summary.movement().notWornTotalMicros();
  }

  /** The sum of the activities' worn times, which counts any overlap twice, as they do. */
  static long wornMicros(Summary summary) {
    return summary.wornActivityMicros().values().stream().mapToLong(Long::longValue).sum();
  }

  List<Summary> fullDays() {
    return days.stream().filter(day -> wornMicros(day) >= FULL_DAY_MICROS).toList();
  }

  long sum(ToLongFunction<Summary> part) {
    return days.stream().mapToLong(part).sum();
  }

  /** The mean of a measure over the full days that have it. */
  OptionalDouble dailyMean(Function<MovementTotals, OptionalDouble> measure) {
    return fullDays().stream()
        .map(Summary::movement)
        .filter(Objects::nonNull)
        .flatMapToDouble(totals -> measure.apply(totals).stream())
        .average();
  }

  Map<String, Long> wornActivityMicros() {
    Map<String, Long> total = new TreeMap<>();
    days.forEach(
        day ->
            day.wornActivityMicros()
                .forEach((activity, micros) -> total.merge(activity, micros, Long::sum)));
    return total;
  }

  /** The notes and faults of all recordings. */
  long remarks() {
    return recordings.stream()
        .mapToLong(
            each -> each.notes().size() + each.cautions().size() + (each.fault().isEmpty() ? 0 : 1))
        .sum();
  }
}
