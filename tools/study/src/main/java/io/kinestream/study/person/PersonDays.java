package io.kinestream.study.person;

import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Summary;
import io.kinestream.store.TimeRange;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a person once their rows and pictures have been written.
 *
 * @param span from their first result to their last; null if they have none
 */
public record PersonDays(Person person, @Nullable TimeRange span, List<StudyDay> days) {
  public static ZonedDateTime local(long micros, ZoneId zone) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS).atZone(zone);
  }

  /** A bare offset would start with a sign, which a spreadsheet takes for a formula. */
  public static String nameOf(ZoneId zone) {
    return zone instanceof ZoneOffset offset
        ? ZoneId.ofOffset("UTC", offset).getId()
        : zone.getId();
  }

  public String subject() {
    return person.subject();
  }

  public List<StudyDay> validDays() {
    return days.stream().filter(StudyDay::valid).toList();
  }

  /** The days from the first to the last, with or without data. */
  public long calendarDays() {
    return days.isEmpty()
        ? 0
        : 1 + ChronoUnit.DAYS.between(days.get(0).date(), days.get(days.size() - 1).date());
  }

  public long sum(ToLongFunction<Summary> part) {
    return days.stream().map(StudyDay::summary).mapToLong(part).sum();
  }

  /** The mean of a value over the valid days that have it. */
  public OptionalDouble mean(Function<StudyDay, OptionalDouble> value) {
    return validDays().stream().flatMapToDouble(day -> value.apply(day).stream()).average();
  }

  public PeriodTotals totals() {
    return days.stream()
        .map(day -> day.summary().totals())
        .reduce(PeriodTotals.NONE, PeriodTotals::plus);
  }

  /** The names of the cut points that their days were cut by. Bands of several are not averaged. */
  public List<String> cutPoints() {
    return days.stream()
        .map(day -> day.summary().study().cutPoints())
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }
}
