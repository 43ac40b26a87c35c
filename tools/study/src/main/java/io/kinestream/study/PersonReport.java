package io.kinestream.study;

import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Summary;
import io.kinestream.store.TimeRange;
import io.kinestream.study.page.PageText;
import io.kinestream.study.page.PersonSection;
import io.kinestream.study.page.StudyPage;
import io.kinestream.study.person.FileLoss;
import io.kinestream.study.person.Person;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.person.StudyDay;
import io.kinestream.study.person.UsualDay;
import io.kinestream.study.tables.StudyFolder;
import io.kinestream.study.tables.StudyTables;
import io.kinestream.web.markup.Tag;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Writes a person's rows and their section of the page, for a report and an export alike. */
final class PersonReport {
  private static final int MAX_UNFOLDED_PEOPLE = 3;

  private final List<String> activities;
  private final StudyTables tables;
  private final PageText text;
  private final Duration validWear;
  private final boolean open;

  /**
   * Prepares for a study of some people.
   *
   * @param measures whether there are measures at all
   * @param cell makes text a CSV cell
   */
  PersonReport(
      List<String> activities,
      boolean measures,
      int people,
      Duration validWear,
      UnaryOperator<String> cell) {
    this.activities = activities;
    this.validWear = validWear;
    tables = new StudyTables(activities, validWear, cell);
    text = new PageText(activities, measures);
    open = people <= MAX_UNFOLDED_PEOPLE;
  }

  StudyTables tables() {
    return tables;
  }

  /**
   * Writes all but the rows of hours and bouts. Only one day's minutes are held at a time.
   *
   * @param range that in which a period must start to have a row
   */
  PersonDays write(
      int index,
      Person person,
      List<Summary> days,
      Function<CalendarPeriod, List<Summary>> minutesOf,
      TimeRange range,
      OpenTables rows,
      StudyFolder folder)
      throws IOException {
    PersonSection section = new PersonSection(text, open);
    UsualDay usual = new UsualDay(activities);
    LongSummaryStatistics times = new LongSummaryStatistics();
    for (Summary day : days) {
      List<Summary> minutes = minutesOf.apply(day.period());
      section.draw(day, minutes);
      for (Summary minute : minutes) {
        usual.add(minute);
        if (range.contains(minute.period().startMicros())) {
          rows.add(StudyFolder.nameOf(PeriodUnit.MINUTE), tables.row(minute));
        }
      }
      (minutes.isEmpty() ? List.of(day) : minutes)
          .forEach(part -> boundsOf(part).forEach(times::accept));
    }
    List<StudyDay> judged = new ArrayList<>();
    for (Summary day : days) {
      long worn = StudyDay.checkedWornMicros(day);
      StudyDay own =
          new StudyDay(
              day,
              worn > 0 && worn >= validWear.toNanos() / 1000,
              usual.adjusted(day, () -> minutesOf.apply(day.period())));
      judged.add(own);
      if (range.contains(day.period().startMicros())) {
        rows.add(StudyFolder.DAYS, tables.row(own));
      }
    }
    PersonDays all =
        new PersonDays(
            person, days.isEmpty() ? null : new TimeRange(times.getMin(), times.getMax()), judged);
    rows.add(StudyFolder.PEOPLE, tables.row(all));
    person
        .alerts()
        .forEach(alert -> rows.add(StudyFolder.ALERTS, tables.row(alert, person.zone())));
    try (Writer out = folder.part(StudyFolder.PAGE, index)) {
      out.write(section.write(index, all));
    }
    return all;
  }

  /** The store does not know where in a period its data lies. */
  private static List<Long> boundsOf(Summary part) {
    return part.covered().isEmpty()
        ? List.of(part.period().startMicros(), part.period().endMicros())
        : part.covered();
  }

  /** Writes the page around everyone's sections. */
  void writePage(
      String title,
      List<String> files,
      List<PersonDays> people,
      List<FileLoss> losses,
      List<String> notes,
      StudyFolder folder)
      throws IOException {
    Tag.Halves page = new StudyPage(title, files, people, validWear).around(losses, notes);
    folder.join(StudyFolder.PAGE, page.before(), people.size(), page.after());
  }
}
