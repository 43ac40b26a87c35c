package io.kinestream.study.person;

import io.kinestream.models.Calendar;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.measure.Column;
import io.kinestream.models.summary.Summary;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * A day, with what depends on the study or on the person's other days.
 *
 * @param adjusted its totals with the missing time filled, by {@link UsualDay#names}; empty if it
 *     was never worn and measured
 */
public record StudyDay(Summary summary, boolean valid, Map<String, Double> adjusted) {
  /** The time that was checked for wear, and found worn. */
  public static long checkedWornMicros(Summary summary) {
    return summary.totals().wornTotalMicros() - summary.totals().unmeasuredMicros();
  }

  public LocalDate date() {
    return PersonDays.local(summary.period().startMicros(), summary.period().zone()).toLocalDate();
  }

  /** Whether its clock has a true date. */
  public boolean isDated() {
    return Calendar.holds(summary.period().endMicros());
  }

  public boolean isWeekend() {
    return isDated() && date().getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
  }

  public boolean isWeekday() {
    return isDated() && !isWeekend();
  }

  public OptionalDouble value(Column column) {
    return summary.totals().measures().value(column);
  }

  public OptionalDouble value(StudyMeasure measure) {
    return summary.study().value(measure).stream().mapToDouble(BigDecimal::doubleValue).findAny();
  }

  public OptionalDouble adjusted(String name) {
    return Stream.ofNullable(adjusted.get(name)).mapToDouble(value -> value).findAny();
  }
}
