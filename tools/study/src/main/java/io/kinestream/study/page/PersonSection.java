package io.kinestream.study.page;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Summary;
import io.kinestream.study.person.FileLoss;
import io.kinestream.study.person.Person;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.person.RecordingQuality;
import io.kinestream.study.person.StudyDay;
import io.kinestream.study.person.UsualDay;
import io.kinestream.web.markup.PageTable;
import io.kinestream.web.markup.PageTable.Cell;
import io.kinestream.web.markup.Tag;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A person's part of the page: the strips of their days, their totals, and the data's quality. */
public final class PersonSection {
  /** The columns that have no place of their own in the section. */
  private static final List<Column> FURTHER =
      MeasureCatalogue.COLUMNS.stream()
          .filter(
              column ->
                  !List.of(StepMeter.STEP_COUNT, MovementMeter.ENMO_MG, MovementMeter.WEAR)
                      .contains(column))
          .toList();

  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("EEE d MMM uuuu", Locale.ENGLISH);
  private static final long HOUR_MICROS = 3_600_000_000L;

  /** More days without data in a row share one line. */
  private static final int MAX_EMPTY_DAYS = 3;

  private final PageText text;
  private final boolean open;
  private final Tag section = Tag.html("section").styled("person");
  private final Map<CalendarPeriod, Tag> strips = new HashMap<>();

  /** Its tables start unfolded if {@code open}. */
  public PersonSection(PageText text, boolean open) {
    this.text = text;
    this.open = open;
  }

  /** Draws a day's strip, so that its minutes need not be kept. */
  public void draw(Summary day, List<Summary> minutes) {
    String times =
        day.totals().wornActivityMicros().entrySet().stream()
            .map(each -> each.getKey() + " " + PageText.duration(each.getValue()))
            .collect(Collectors.joining(", "));
    strips.put(day.period(), DayStrip.svg(minutes, text, times.isEmpty() ? "not worn" : times));
  }

  /** The section, once every day has been drawn. */
  public String write(int index, PersonDays all) {
    Person person = all.person();
    section.with("id", "p" + index).add("h2").text(person.subject());
    if (all.span() != null) {
      section
          .add("p")
          .add("small")
          .text(
              (person.devices().isEmpty() ? "" : person.devices() + ", ")
                  + PageText.span(all)
                  + " ("
                  + PersonDays.nameOf(person.zone())
                  + "). "
                  + all.validDays().size()
                  + " of "
                  + PageText.count(all.calendarDays(), "day is", "days are")
                  + " valid.");
    }
    if (!person.losses().isEmpty()) {
      section
          .add("div")
          .styled("faults")
          .include(PageText.list(person.losses().stream().map(FileLoss::sentence).toList()));
    }
    if (!all.days().isEmpty()) {
      legend(all.totals());
      strips(all.days());
      times(all);
      measures(all.days());
    }
    if (!person.alerts().isEmpty()) {
      section
          .addFold("Alerts", open || AlertSentences.falls(person.alerts()) > 0)
          .include(PageText.list(AlertSentences.of(person.alerts(), person.zone())));
    }
    quality(all);
    return section.write() + "\n";
  }

  private List<String> activitiesIn(PeriodTotals totals) {
    Set<String> done = totals.wornActivityMicros().keySet();
    return text.activities().stream().filter(done::contains).toList();
  }

  private void legend(PeriodTotals totals) {
    Tag legend = section.add("div").styled("legend");
    activitiesIn(totals)
        .forEach(activity -> legend.include(PageText.key(text.colour(activity), activity)));
    legend.include(PageText.key(PageText.NOT_WORN_COLOUR, "not worn"));
    if (text.measures() && totals.unmeasuredMicros() > 0) {
      legend.include(PageText.key(PageText.UNMEASURED_COLOUR, "not checked"));
    }
    legend.include(PageText.key("none", "no data"));
  }

  private void strips(List<StudyDay> days) {
    Tag table = section.add("table").styled("days");
    Tag head = table.add("thead").add("tr");
    head.add("th").text("Day");
    Tag axis = head.add("th").add("div").styled("axis");
    for (int hour = 0; hour < 24; hour += 3) {
      axis.add("span").text(String.format(Locale.ROOT, "%02d:00", hour));
    }
    PageText.cells(head, "th", "Worn", "Steps", "ENMO, mg", "MVPA");
    Tag body = table.add("tbody");
    LocalDate next = days.get(0).date();
    for (StudyDay day : days) {
      withoutData(body, next, ChronoUnit.DAYS.between(next, day.date()));
      next = day.date().plusDays(1);
      long length = day.summary().period().lengthMicros();
      Tag row = body.text("\n").add("tr").styled(day.valid() ? "" : "invalid");
      Tag name = row.add("th").text(DAY.format(day.date()));
      if (length != 24 * HOUR_MICROS) {
        name.text(" ")
            .add("small")
            .text("(" + NameMatching.number((double) length / HOUR_MICROS) + " h)");
      }
      if (!day.valid()) {
        name.text(" ").add("small").text("not valid");
      }
      row.add("td").include(requireNonNull(strips.get(day.summary().period())));
      PageText.cells(
          row,
          "td",
          PageText.duration(StudyDay.checkedWornMicros(day.summary())),
          PageText.number(day.value(StepMeter.STEP_COUNT), 0),
          PageText.number(day.value(MovementMeter.ENMO_MG), 1),
          PageText.duration(day.value(StudyMeasure.MVPA_S)));
    }
  }

  private static void withoutData(Tag body, LocalDate first, long count) {
    boolean many = count > MAX_EMPTY_DAYS;
    for (int day = 0; day < (many ? 1 : count); day++) {
      Tag row = body.text("\n").add("tr").styled("invalid empty");
      row.add("th").text(DAY.format(first.plusDays(day)));
      row.add("td")
          .with("colspan", 5)
          .text(
              many
                  ? "No data for " + count + " days, up to " + DAY.format(first.plusDays(count - 1))
                  : "No data");
    }
  }

  private void times(PersonDays all) {
    DayTable table = new DayTable(all.days());
    for (String activity : activitiesIn(all.totals())) {
      table.add(
          keyed(text.colour(activity), activity),
          day ->
              PageText.duration(
                  day.summary().totals().wornActivityMicros().getOrDefault(activity, 0L)));
    }
    table.add(
        keyed(PageText.NOT_WORN_COLOUR, "not worn"),
        day -> PageText.duration(day.summary().totals().notWornTotalMicros()));
    table.add(Cell.words("no data"), day -> PageText.duration(day.summary().noDataMicros()));
    table.add(
        keyed(PageText.UNMEASURED_COLOUR, "not checked"),
        day -> PageText.duration(day.summary().totals().unmeasuredMicros()));
    table.write(section.addFold("Time in each activity", open));
  }

  private static Cell keyed(String colour, String name) {
    return Cell.words(name).showing(PageText.key(colour, name));
  }

  private void measures(List<StudyDay> days) {
    if (days.stream().noneMatch(day -> day.summary().totals().knowsWear())) {
      return;
    }
    DayTable intensity = new DayTable(days);
    DayTable walking = new DayTable(days);
    for (Column column : FURTHER) {
      int decimals = column.rule() == Column.Rule.RATE ? 0 : column.decimals();
      walking.add(
          Cell.words(column.heading()), day -> PageText.number(day.value(column), decimals));
    }
    for (StudyMeasure measure : StudyMeasure.ALL) {
      if (StudyMeasure.BANDS.contains(measure) || measure == StudyMeasure.LONGEST_REST_S) {
        intensity.add(
            Cell.words(measure.title()), day -> PageText.value(measure, day.value(measure)));
      } else if (!measure.isTime()) {
        walking.add(
            Cell.words(measure.title()), day -> PageText.value(measure, day.value(measure)));
      }
    }
    intensity.add(
        Cell.words("Time filled"), day -> PageText.duration(day.adjusted(UsualDay.FILLED)));
    intensity.add(
        Cell.words("MVPA, adjusted"),
        day -> PageText.duration(day.adjusted(StudyMeasure.MVPA_S.field())));
    walking.add(
        Cell.words("Steps, adjusted"),
        day -> PageText.number(day.adjusted(StepMeter.STEP_COUNT.name()), 0));
    Tag fold = section.addFold("Intensity and walking", open);
    intensity.write(fold);
    walking.write(fold);
  }

  private void quality(PersonDays all) {
    List<String> lines = new ArrayList<>();
    long twice = all.sum(Summary::seenTwiceMicros);
    if (twice > 0) {
      lines.add(
          "Recordings overlap by "
              + PageText.duration(twice)
              + ". That time counts once, from the better.");
    }
    long overlap = all.sum(Summary::overlapMicros);
    if (overlap > 0) {
      lines.add(
          "A clock was set back or has no date, so "
              + PageText.duration(overlap)
              + " of the same times count as other moments.");
    }
    long unmeasured = all.sum(day -> day.totals().unmeasuredMicros());
    if (unmeasured > 0) {
      lines.add(
          "Steps, ENMO and wear could not be measured for " + PageText.duration(unmeasured) + ".");
    }
    List<RecordingQuality> recordings = all.person().recordings();
    for (RecordingQuality recording : recordings) {
      String flags =
          recording.flagged().entrySet().stream()
              .map(flag -> flag.getKey() + " " + percent(flag.getValue(), recording.results()))
              .collect(Collectors.joining(", "));
      lines.add(
          recording.file()
              + ": "
              + String.format(Locale.ROOT, "%,d results", recording.results())
              + (recording.results() == 0
                  ? "."
                  : flags.isEmpty() ? ", none flagged." : ". Flagged: " + flags + "."));
      if (recording.calibration() != null) {
        lines.add(CalibrationSentences.describe(recording.calibration()));
      }
      lines.addAll(recording.notes());
      lines.addAll(recording.cautions());
    }
    if (!lines.isEmpty()) {
      boolean telling = all.person().remarks() + twice + overlap + unmeasured > 0;
      section
          .addFold("Quality of the data", telling || recordings.size() == 1)
          .include(PageText.list(lines));
    }
  }

  private static String percent(long part, long whole) {
    return 1000 * part < whole
        ? "under 0.1%"
        : String.format(Locale.ROOT, "%.1f%%", 100.0 * part / whole);
  }

  /** A table with a row for each day, which is built a column at a time. */
  private static final class DayTable {
    private final List<StudyDay> days;
    private final List<Cell> headings = PageText.headings("Day");
    private final List<List<Cell>> rows = new ArrayList<>();

    DayTable(List<StudyDay> days) {
      this.days = days;
      days.forEach(
          day ->
              rows.add(
                  new ArrayList<>(List.of(Cell.words(DAY.format(day.date())).marked("date")))));
    }

    void add(Cell heading, Function<StudyDay, String> value) {
      headings.add(heading);
      for (int i = 0; i < days.size(); i++) {
        rows.get(i).add(Cell.number(value.apply(days.get(i))));
      }
    }

    void write(Tag parent) {
      PageTable.write(parent, headings, rows);
    }
  }
}
