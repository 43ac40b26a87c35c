package io.kinestream.study.tables;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.calibration.SphereFit;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.parquet.ParquetTable;
import io.kinestream.parquet.ParquetTable.Heading;
import io.kinestream.store.TimeRange;
import io.kinestream.study.person.FileLoss;
import io.kinestream.study.person.Person;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.person.StudyDay;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table with a row for each person. Its means are of the numbers in the table of days. */
final class PeopleTable {
  private static final Set<String> NOT_AVERAGED =
      Set.of("start_us", "end_us", "valid", "overlap_s", "seen_twice_s");

  /** The valid days that each mean is over, by its columns' prefix. */
  private static final List<Map.Entry<String, Predicate<StudyDay>>> MEANS =
      List.of(
          Map.entry("mean_", day -> true),
          Map.entry("weekday_", StudyDay::isWeekday),
          Map.entry("weekend_", StudyDay::isWeekend));

  private final List<Heading> days;
  private final Function<StudyDay, List<@Nullable String>> rowOfDay;
  private final Duration validWear;
  private final List<Integer> averaged;
  private final List<Heading> headings = new ArrayList<>();

  PeopleTable(
      List<Heading> days, Function<StudyDay, List<@Nullable String>> rowOfDay, Duration validWear) {
    this.days = days;
    this.rowOfDay = rowOfDay;
    this.validWear = validWear;
    averaged =
        IntStream.range(0, days.size())
            .boxed()
            .filter(
                place ->
                    days.get(place).type() != ParquetTable.Type.TEXT
                        && !NOT_AVERAGED.contains(days.get(place).name()))
            .toList();
    add(ParquetTable.Type.TEXT, "subject", "device", "first_time", "last_time", "zone");
    add(
        ParquetTable.Type.WHOLE,
        "days",
        "days_with_data",
        "valid_days",
        "valid_weekdays",
        "valid_weekend_days");
    add(
        ParquetTable.Type.DECIMAL,
        "valid_hours",
        "recorded_s",
        StudyTables.CHECKED_WORN,
        "not_worn_s",
        "unmeasured_s");
    add(ParquetTable.Type.WHOLE, "damaged_files");
    add(ParquetTable.Type.TEXT, "calibration");
    add(ParquetTable.Type.DECIMAL, "calibration_error_before_mg", "calibration_error_after_mg");
    add(ParquetTable.Type.TEXT, StudyValues.CUT_POINTS, "models");
    MEANS.forEach(
        mean ->
            averaged.forEach(
                place -> add(ParquetTable.Type.DECIMAL, mean.getKey() + days.get(place).name())));
  }

  private void add(ParquetTable.Type type, String... names) {
    headings.addAll(StudyTables.headings(type, List.of(names)));
  }

  List<Heading> headings() {
    return headings;
  }

  List<@Nullable String> row(PersonDays all) {
    Person person = all.person();
    TimeRange span = all.span();
    List<@Nullable String> row = new ArrayList<>(List.of(person.subject()));
    row.add(text(Stream.of(person.devices())));
    row.add(span == null ? null : time(span.fromMicros(), person.zone()));
    row.add(span == null ? null : time(span.toMicros(), person.zone()));
    row.add(span == null ? null : PersonDays.nameOf(person.zone()));
    row.add(Long.toString(all.calendarDays()));
    row.add(Integer.toString(all.days().size()));
    MEANS.forEach(
        mean -> row.add(Long.toString(all.validDays().stream().filter(mean.getValue()).count())));
    row.add(StudyTables.rounded(OptionalDouble.of(validWear.toMillis() / 3.6e6)));
    PeriodTotals totals = all.totals();
    row.add(StudyTables.seconds(totals.countedMicros()));
    row.add(StudyTables.seconds(all.sum(StudyDay::checkedWornMicros)));
    row.add(totals.knowsWear() ? StudyTables.seconds(totals.notWornTotalMicros()) : "");
    row.add(StudyTables.seconds(all.sum(day -> day.totals().unmeasuredMicros())));
    row.add(Long.toString(FileLoss.files(person.losses())));
    row.add(
        text(
            person.calibrations().stream()
                .map(fit -> !fit.corrects() ? "none" : fit.allRound() ? "full" : "partial")));
    row.add(worstMg(person, SphereFit::errorBeforeG));
    row.add(worstMg(person, SphereFit::errorAfterG));
    row.add(text(all.cutPoints().stream()));
    row.add(text(all.days().stream().flatMap(day -> day.summary().models().stream())));
    for (Map.Entry<String, Predicate<StudyDay>> mean : MEANS) {
      List<List<@Nullable String>> rows =
          all.validDays().stream().filter(mean.getValue()).map(rowOfDay).toList();
      for (int place : averaged) {
        boolean unlike = all.cutPoints().size() > 1 && needsCutPoints(days.get(place).name());
        row.add(
            unlike
                ? ""
                : StudyTables.rounded(
                    rows.stream()
                        .map(cells -> requireNonNull(cells.get(place)))
                        .filter(cell -> !cell.isEmpty())
                        .mapToDouble(Double::parseDouble)
                        .average()));
      }
    }
    return row;
  }

  private static boolean needsCutPoints(String column) {
    return Stream.concat(StudyMeasure.BANDS.stream(), Stream.of(StudyMeasure.LONGEST_REST_S))
        .anyMatch(measure -> measure.field().equals(column));
  }

  private static String time(long micros, ZoneId zone) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
        PersonDays.local(micros, zone).truncatedTo(ChronoUnit.SECONDS));
  }

  private static @Nullable String text(Stream<String> parts) {
    String text = parts.distinct().collect(Collectors.joining("; "));
    return text.isEmpty() ? null : text;
  }

  private static String worstMg(Person person, ToDoubleFunction<SphereFit> errorG) {
    return StudyTables.rounded(
        person.calibrations().stream()
            .mapToDouble(errorG)
            .filter(Double::isFinite)
            .map(g -> 1000 * g)
            .max());
  }
}
