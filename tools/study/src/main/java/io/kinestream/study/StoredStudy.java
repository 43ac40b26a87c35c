package io.kinestream.study;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Summary;
import io.kinestream.store.History;
import io.kinestream.store.ResultPage;
import io.kinestream.store.StoredAlert;
import io.kinestream.store.TimeRange;
import io.kinestream.study.person.NameOrder;
import io.kinestream.study.person.Person;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.tables.StudyFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/** Writes the tables and the page of a report from what the store holds. */
public final class StoredStudy {
  private final History history;
  private final List<Choice> chosen;
  private final boolean parquet;
  private final Set<String> activities = new LinkedHashSet<>();
  private final PersonReport report;

  /** A subject, and the time in which their periods, bouts and alerts must start. */
  public record Choice(String subject, ZoneId zone, TimeRange range) {}

  /**
   * Prepares an export.
   *
   * @param cell makes text a CSV cell
   */
  public StoredStudy(
      History history,
      List<Choice> chosen,
      boolean parquet,
      Duration validWear,
      UnaryOperator<String> cell) {
    this.history = history;
    this.chosen =
        chosen.stream()
            .filter(
                each ->
                    !history.days(each.subject, each.range).isEmpty()
                        || !history.alerts().of(each.subject, each.range, 1).items().isEmpty())
            .sorted(Comparator.comparing(Choice::subject, NameOrder.NATURAL))
            .toList();
    this.parquet = parquet;
    boolean measures = findActivities();
    report =
        new PersonReport(List.copyOf(activities), measures, this.chosen.size(), validWear, cell);
  }

  /**
   * The columns are a ready-made model's labels, as in its report, and whatever else occurs. Tells
   * whether any day has measures.
   */
  private boolean findActivities() {
    Set<String> seen = new TreeSet<>();
    Set<String> models = new HashSet<>();
    boolean measures = false;
    for (Choice choice : chosen) {
      for (Summary day : history.daySummaries(choice.subject, choice.range)) {
        seen.addAll(day.totals().activityMicros().keySet());
        models.addAll(day.models());
        measures |= day.totals().knowsWear();
      }
    }
    for (ReadyModel ready : ReadyModel.values()) {
      Pipeline pipeline = Pipeline.load(ready);
      if (models.contains(pipeline.id())) {
        activities.addAll(pipeline.schema().labels());
      }
    }
    seen.remove(Activity.UNKNOWN);
    activities.addAll(seen);
    activities.add(Activity.UNKNOWN);
    return measures;
  }

  /** Whether none of the subjects has any summary or alert in their time. */
  public boolean isEmpty() {
    return chosen.isEmpty();
  }

  /**
   * Writes the files, and gives each person's number of days.
   *
   * @throws InputException if the folder cannot be written
   */
  public List<Integer> write(String title, Path out, Progress progress) {
    List<String> files =
        StudyFolder.tables().stream()
            .map(name -> parquet ? name.replace(".csv", ".parquet") : name)
            .toList();
    List<PersonDays> people = new ArrayList<>();
    try (StudyFolder folder = new StudyFolder(out)) {
      try (OpenTables rows = new OpenTables(report.tables())) {
        for (int place = 0; place < files.size(); place++) {
          open(StudyFolder.tables().get(place), folder.whole(files.get(place)), rows);
        }
        for (Choice choice : chosen) {
          people.add(person(people.size(), choice, rows, folder));
          progress.advance("Exporting subjects", people.size(), chosen.size());
        }
      }
      report.writePage(title, files, people, List.of(), List.of(), folder);
      folder.publish();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("The export cannot be written to " + out + ": " + e + ".", e);
    }
    return people.stream().map(person -> person.days().size()).toList();
  }

  private void open(String table, Path file, OpenTables rows) throws IOException {
    if (parquet) {
      rows.openParquet(table, file);
    } else {
      Writer csv = StudyFolder.writer(Files.newOutputStream(file));
      rows.openCsv(table, csv);
      csv.write(report.tables().csvHeader(table));
    }
  }

  private PersonDays person(int index, Choice choice, OpenTables out, StudyFolder folder)
      throws IOException {
    List<Summary> days = new ArrayList<>();
    Map<CalendarPeriod, List<Summary>> minutes = new HashMap<>();
    for (CalendarPeriod period : history.days(choice.subject, choice.range)) {
      history
          .day(choice.subject, period)
          .ifPresent(
              day -> {
                days.add(day.day());
                minutes.put(period, day.minutes());
                day.hours().stream()
                    .filter(hour -> choice.range.contains(hour.period().startMicros()))
                    .forEach(
                        hour ->
                            out.add(
                                StudyFolder.nameOf(PeriodUnit.HOUR), report.tables().row(hour)));
              });
    }
    ResultPage.all(choice.range, range -> history.bouts(choice.subject, range, History.MAX_PAGE))
        .forEach(bout -> out.add(StudyFolder.BOUTS, report.tables().row(bout, choice.zone)));
    List<StoredAlert> alerts =
        ResultPage.all(
                choice.range, range -> history.alerts().of(choice.subject, range, History.MAX_PAGE))
            .toList();
    return report.write(
        index,
        new Person(choice.subject, choice.zone, alerts, List.of(), List.of()),
        days,
        day -> minutes.getOrDefault(day, List.of()),
        choice.range,
        out,
        folder);
  }
}
