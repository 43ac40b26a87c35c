package io.kinestream.study.tables;

import static io.kinestream.study.person.PersonDays.local;
import static java.util.Objects.requireNonNull;

import io.kinestream.models.Alert;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Summary;
import io.kinestream.parquet.ParquetTable;
import io.kinestream.parquet.ParquetTable.Heading;
import io.kinestream.store.StoredAlert;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.person.StudyDay;
import io.kinestream.study.person.UsualDay;
import io.kinestream.wire.results.MeasureJson;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of the tables. Numbers are written as in the topics, and text is quoted in CSV. */
public final class StudyTables {
  private static final List<String> TIMES =
      List.of("worn_s", "not_worn_s", "no_data_s", "overlap_s");

  /** They come last, so that the columns of earlier releases keep their places. */
  private static final List<String> LATER_TIMES = List.of("seen_twice_s", "unmeasured_s");

  /** The time not worn stands among the times. */
  private static final List<Column> MEASURES =
      MeasureCatalogue.COLUMNS.stream()
          .filter(column -> column.rule() != Column.Rule.WEAR)
          .toList();

  private static final List<Heading> BOUTS =
      Stream.of(
              headings(
                  ParquetTable.Type.TEXT, List.of("subject", "session", "activity", "local_start")),
              headings(ParquetTable.Type.WHOLE, List.of("start_us", "end_us")),
              headings(ParquetTable.Type.DECIMAL, List.of("duration_s", "mean_confidence")),
              headings(MeasureCatalogue.BOUT_COLUMNS),
              headings(ParquetTable.Type.TEXT, List.of("next", "model")))
          .flatMap(List::stream)
          .toList();

  private static final List<String> EVIDENCE = List.of("peak_g", "turn_degrees", "motion_after_mg");

  private static final List<Heading> ALERTS =
      Stream.of(
              headings(
                  ParquetTable.Type.TEXT, List.of("subject", "session", "kind", "local_onset")),
              headings(ParquetTable.Type.WHOLE, List.of("onset_us", "time_us", "cleared_us")),
              headings(ParquetTable.Type.TEXT, List.of("cleared_by")),
              headings(ParquetTable.Type.WHOLE, List.of("delayed")),
              headings(ParquetTable.Type.DECIMAL, List.of("confidence")),
              headings(ParquetTable.Type.DECIMAL, EVIDENCE),
              headings(ParquetTable.Type.TEXT, List.of("id", "model")))
          .flatMap(List::stream)
          .toList();

  /** The columns of text that is ours, and so needs no quotes. */
  private static final Set<String> PLAIN =
      Set.of("date", "local_start", "local_onset", "zone", "first_time", "last_time");

  private static final String ADJUSTED = "adjusted_";
  static final String CHECKED_WORN = "checked_worn_s";
  private static final List<StudyMeasure> DAILY =
      StudyMeasure.ALL.stream().filter(measure -> !StudyMeasure.BANDS.contains(measure)).toList();

  private final List<Heading> periods;
  private final List<Heading> days;
  private final PeopleTable people;
  private final List<String> activityColumns;
  private final List<String> activities;
  private final UnaryOperator<String> cell;

  public StudyTables(List<String> activities, Duration validWear, UnaryOperator<String> cell) {
    this.activities = activities;
    this.cell = cell;
    // An activity may be called "worn", and its column must not be named as another.
    String prefix =
        activities.stream().anyMatch(activity -> isTaken(activity + "_s")) ? "activity_" : "";
    activityColumns = activities.stream().map(activity -> prefix + activity + "_s").toList();
    periods =
        Stream.of(
                headings(ParquetTable.Type.TEXT, List.of("subject", "date", "local_start", "zone")),
                headings(ParquetTable.Type.WHOLE, List.of("start_us", "end_us")),
                headings(ParquetTable.Type.DECIMAL, TIMES),
                headings(MEASURES),
                headings(ParquetTable.Type.WHOLE, List.of("transitions")),
                headings(ParquetTable.Type.DECIMAL, activityColumns),
                headings(ParquetTable.Type.DECIMAL, LATER_TIMES),
                headings(ParquetTable.Type.TEXT, List.of("models", StudyValues.CUT_POINTS)),
                studyHeadings(StudyMeasure.BANDS))
            .flatMap(List::stream)
            .toList();
    List<String> adjusted =
        Stream.concat(UsualDay.names().stream(), activityColumns.stream())
            .map(name -> ADJUSTED + name)
            .toList();
    days =
        Stream.of(
                periods,
                studyHeadings(DAILY),
                headings(ParquetTable.Type.DECIMAL, List.of(CHECKED_WORN)),
                headings(ParquetTable.Type.WHOLE, List.of("valid")),
                headings(ParquetTable.Type.DECIMAL, List.of(UsualDay.FILLED)),
                headings(ParquetTable.Type.DECIMAL, adjusted))
            .flatMap(List::stream)
            .toList();
    people = new PeopleTable(days, this::row, validWear);
  }

  /** The columns of a table, by its {@link StudyFolder} name. */
  public List<Heading> headingsOf(String table) {
    return switch (table) {
      case StudyFolder.BOUTS -> BOUTS;
      case StudyFolder.ALERTS -> ALERTS;
      case StudyFolder.PEOPLE -> people.headings();
      default -> table.equals(StudyFolder.DAYS) ? days : periods;
    };
  }

  public String csvHeader(String table) {
    return headingsOf(table).stream()
        .map(Heading::name)
        .map(name -> activityColumns.stream().anyMatch(name::endsWith) ? cell.apply(name) : name)
        .collect(Collectors.joining(",", "", "\n"));
  }

  public String csvLine(String table, List<@Nullable String> row) {
    List<Heading> headings = headingsOf(table);
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (int column = 0; column < row.size(); column++) {
      String value = row.get(column);
      Heading heading = headings.get(column);
      line.add(
          value == null
              ? ""
              : heading.type() == ParquetTable.Type.TEXT && !PLAIN.contains(heading.name())
                  ? cell.apply(value)
                  : value);
    }
    return line.toString();
  }

  private static boolean isTaken(String name) {
    return name.startsWith(ADJUSTED)
        || name.equals(CHECKED_WORN)
        || name.equals(UsualDay.FILLED)
        || StudyMeasure.ALL.stream().anyMatch(measure -> measure.field().equals(name))
        || LATER_TIMES.contains(name)
        || TIMES.contains(name)
        || MEASURES.stream().anyMatch(column -> column.name().equals(name));
  }

  public List<@Nullable String> row(Summary summary) {
    CalendarPeriod period = summary.period();
    PeriodTotals totals = summary.totals();
    Map<String, Long> worn = totals.wornActivityMicros();
    List<@Nullable String> row =
        new ArrayList<>(
            List.of(
                summary.subject(),
                local(period.startMicros(), period.zone()).toLocalDate().toString(),
                period.localStart(),
                PersonDays.nameOf(period.zone()),
                Long.toString(period.startMicros()),
                Long.toString(period.endMicros()),
                seconds(totals.wornTotalMicros()),
                totals.knowsWear() ? seconds(totals.notWornTotalMicros()) : "",
                seconds(summary.noDataMicros()),
                seconds(summary.overlapMicros())));
    row.addAll(cells(MEASURES, totals.measures()));
    row.add(Long.toString(summary.transitions()));
    activities.forEach(activity -> row.add(seconds(worn.getOrDefault(activity, 0L))));
    row.add(seconds(summary.seenTwiceMicros()));
    row.add(seconds(totals.unmeasuredMicros()));
    row.add(summary.models().isEmpty() ? null : String.join(" ", summary.models()));
    row.add(summary.study().cutPoints().isEmpty() ? null : summary.study().cutPoints());
    row.addAll(cells(StudyMeasure.BANDS, summary.study()));
    return row;
  }

  public List<@Nullable String> row(StudyDay day) {
    List<@Nullable String> row = row(day.summary());
    row.addAll(cells(DAILY, day.summary().study()));
    row.add(seconds(StudyDay.checkedWornMicros(day.summary())));
    row.add(day.valid() ? "1" : "0");
    row.add(rounded(day.adjusted(UsualDay.FILLED)));
    UsualDay.names().forEach(name -> row.add(rounded(day.adjusted(name))));
    activities.forEach(activity -> row.add(rounded(day.adjusted(UsualDay.nameOf(activity)))));
    return row;
  }

  public List<@Nullable String> row(PersonDays person) {
    return people.row(person);
  }

  public List<@Nullable String> row(Bout bout, ZoneId zone) {
    List<@Nullable String> row =
        new ArrayList<>(
            List.of(
                bout.stream().subject(),
                bout.stream().session(),
                bout.activity(),
                DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(local(bout.startMicros(), zone)),
                Long.toString(bout.startMicros()),
                Long.toString(bout.endMicros()),
                seconds(bout.durationMicros()),
                seconds(Math.round(bout.meanConfidence() * 1e6))));
    row.addAll(cells(MeasureCatalogue.BOUT_COLUMNS, bout.totals()));
    row.add(bout.next());
    row.add(bout.model());
    return row;
  }

  public List<@Nullable String> row(StoredAlert alert, ZoneId zone) {
    Alert raised = alert.raised();
    Alert cleared = alert.cleared();
    List<@Nullable String> row =
        new ArrayList<>(
            List.of(
                raised.stream().subject(),
                raised.stream().session(),
                raised.type().word(),
                DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(local(raised.onsetMicros(), zone)),
                Long.toString(raised.onsetMicros()),
                Long.toString(raised.timeMicros())));
    row.add(cleared == null ? null : Long.toString(cleared.timeMicros()));
    row.add(cleared == null ? null : requireNonNull(cleared.clearedBy()).word());
    row.add(raised.delayed() ? "1" : "0");
    row.add(seconds(Math.round(raised.confidence() * 1e6)));
    for (String name : EVIDENCE) {
      Double value = raised.evidence().get(name);
      row.add(value == null ? null : seconds(Math.round(value * 1e6)));
    }
    row.add(raised.id());
    row.add(raised.model());
    return row;
  }

  /** An estimate or a mean, to two decimals. */
  static String rounded(OptionalDouble value) {
    return value.isEmpty()
        ? ""
        : BigDecimal.valueOf(Math.round(100 * value.getAsDouble()), 2)
            .stripTrailingZeros()
            .toPlainString();
  }

  static String seconds(long micros) {
    return BigDecimal.valueOf(micros, 6).stripTrailingZeros().toPlainString();
  }

  static List<Heading> headings(ParquetTable.Type type, List<String> names) {
    return names.stream().map(name -> new Heading(name, type)).toList();
  }

  private static List<Heading> headings(List<Column> columns) {
    return columns.stream()
        .map(
            column ->
                new Heading(
                    column.totalName(),
                    column.totalDecimals() == 0
                        ? ParquetTable.Type.WHOLE
                        : ParquetTable.Type.DECIMAL))
        .toList();
  }

  private static List<String> cells(List<Column> columns, Totals totals) {
    return columns.stream()
        .map(
            column ->
                MeasureJson.total(totals, column)
                    .map(
                        total ->
                            column.rule() == Column.Rule.WEAR ? total.stripTrailingZeros() : total)
                    .map(BigDecimal::toPlainString)
                    .orElse(""))
        .toList();
  }

  private static List<Heading> studyHeadings(List<StudyMeasure> measures) {
    return measures.stream()
        .map(
            measure ->
                new Heading(
                    measure.field(),
                    measure.isWhole() ? ParquetTable.Type.WHOLE : ParquetTable.Type.DECIMAL))
        .toList();
  }

  private static List<String> cells(List<StudyMeasure> measures, StudyValues study) {
    return measures.stream()
        .map(measure -> study.value(measure).map(BigDecimal::toPlainString).orElse(""))
        .toList();
  }
}
