package io.kinestream.study.page;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Summary;
import io.kinestream.study.person.FileLoss;
import io.kinestream.study.person.Person;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.person.StudyDay;
import io.kinestream.web.markup.PageTable;
import io.kinestream.web.markup.PageTable.Cell;
import io.kinestream.web.markup.Tag;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The page around the people's sections. It has no script, and loads nothing. */
public final class StudyPage {
  private static final List<String> METHOD =
      List.of(
          "A strip shows each minute's main activity. The bars above it are the ENMO of each ten minutes, full at "
              + DayStrip.FULL_BAR_MG
              + " mg. An hour that the clocks show twice is split: the first above, the second below.",
          "Activities are a model's estimates. It gives one of its own labels to anything, including what it never learnt, such as riding in a car. Sleep is not told from rest.",
          "Not worn is an hour or more in which no axis deviates by 13 mg in any 10 s (Doherty et al. 2017). It is left out of the activities, the bands and ENMO.",
          "No data includes the time in which the sensor had failed. Not checked is time with activities but without steps, ENMO or a check of wear, as when the values lack gravity or are not in g. It does not count as worn.",
          "ENMO is the acceleration's norm less 1 g, with negative values as zero. It is taken at the device's own rate, after calibration to gravity (van Hees et al. 2014) where each person's quality of the data says so.",
          "Each epoch of 5 s is inactive, light, moderate or vigorous by its ENMO. MVPA is the last two, in bouts of any length. The longest rest is a day's longest unbroken inactive time, asleep or awake.",
          "Steps are counted from the rhythm of the stride, while the model takes the wearer to be on foot. Peak 1 min is the steps of a day's highest clock minute, and peak 30 min the mean of its 30 highest.",
          "A walk is a run of 10 s windows with 3 steps or more. It may pause for up to 30 s, while at least 80% of it is walking. Midnight ends walks and rests.",
          "Adjusted totals fill a day's time that was not worn, not checked or without data with the mean of the same minute on the person's other days. A minute that no day has adds nothing.",
          "A possible fall is an impact that a network took for one. It learnt from staged falls of young people, so it misses real falls and raises false ones, and no count of them is a count of falls.");

  private static final String WORN_COLOUR = "#0072b2";

  private final String title;
  private final List<String> tables;
  private final List<PersonDays> people;
  private final Duration validWear;
  private final Map<String, Integer> places = new HashMap<>();

  /** Takes the people in the order of their sections. */
  public StudyPage(String title, List<String> tables, List<PersonDays> people, Duration validWear) {
    this.title = title;
    this.tables = tables;
    this.people = people;
    this.validWear = validWear;
    people.forEach(person -> places.put(person.subject(), places.size()));
  }

  /** What makes a day valid, in words that follow "with". */
  public static String rule(Duration validWear) {
    return "at least " + NameMatching.number(validWear.toMillis() / 3.6e6) + " h of wear";
  }

  /** Everything before the first person, and everything after the last. */
  public Tag.Halves around(List<FileLoss> losses, List<String> notes) {
    Tag body = Tag.page(title + ": activity report", StudyPage.class, "study.css");
    Tag main = body.include(DayStrip.definitions()).add("main");
    main.add("h1").text(title);
    introduce(main.add("p"));
    if (!losses.isEmpty()) {
      Tag box = main.add("div").styled("faults");
      box.add("h2")
          .text(
              PageText.count(FileLoss.files(losses), "file", "files")
                  + " could not be used in full");
      Tag list = box.add("ul");
      for (FileLoss loss : losses) {
        Tag item = list.add("li");
        if (!loss.subject().isEmpty()) {
          item.include(link(loss.subject())).text(": ");
        }
        item.text(loss.sentence());
      }
    }
    List<PersonDays> without =
        people.stream().filter(person -> person.validDays().isEmpty()).toList();
    if (!without.isEmpty()) {
      Tag box = main.add("div").styled("faults doubts");
      box.add("h2")
          .text(PageText.count(without.size(), "person has", "people have") + " no valid day");
      Tag names = box.add("p");
      for (int i = 0; i < without.size(); i++) {
        names.text(i == 0 ? "" : ", ").include(link(without.get(i).subject()));
      }
    }
    Tag overview = main.add("div").styled("people");
    wear(
        overview.add("section"),
        Stream.concat(
                without.stream(), people.stream().filter(person -> !person.validDays().isEmpty()))
            .toList());
    means(overview);
    if (!notes.isEmpty()) {
      list(main.add("section"), "How the files were read", notes);
    }
    list(main.add("section").with("id", "method"), "How to read this page", METHOD);
    return overview.writeAround();
  }

  private Tag link(String subject) {
    Integer place = places.get(subject);
    return (place == null ? Tag.html("b") : Tag.html("a").with("href", "#p" + place)).text(subject);
  }

  private Stream<Summary> days() {
    return people.stream().flatMap(person -> person.days().stream()).map(StudyDay::summary);
  }

  private void introduce(Tag paragraph) {
    List<String> models = days().flatMap(day -> day.models().stream()).distinct().sorted().toList();
    paragraph.text(
        PageText.count(people.size(), "person", "people")
            + " and "
            + PageText.count(days().count(), "day", "days"));
    if (!models.isEmpty()) {
      paragraph.text(
          ", as recognised by the model"
              + (models.size() > 1 ? "s " : " ")
              + String.join(", ", models));
    }
    paragraph.text(". A valid day is one with " + rule(validWear));
    for (int i = 0; i < tables.size(); i++) {
      paragraph.text(i == 0 ? ". The tables are " : i == tables.size() - 1 ? " and " : ", ");
      paragraph.add("a").with("href", tables.get(i)).text(tables.get(i));
    }
    paragraph.text(". ").add("a").with("href", "#method").text("How to read this page");
    paragraph.text(".");
  }

  private static void list(Tag box, String heading, List<String> sentences) {
    box.add("h2").text(heading);
    box.include(PageText.list(sentences));
  }

  private Cell name(PersonDays person) {
    return Cell.words(person.subject()).showing(link(person.subject()));
  }

  private void wear(Tag section, List<PersonDays> inOrder) {
    section.add("h2").text("Wear");
    section
        .add("div")
        .styled("legend")
        .include(PageText.key(WORN_COLOUR, "worn"))
        .include(PageText.key(PageText.UNMEASURED_COLOUR, "not checked"))
        .include(PageText.key(PageText.NOT_WORN_COLOUR, "not worn"));
    PageTable.write(
        section,
        PageText.headings(
            "Person",
            "Worn, of the time recorded",
            "Worn",
            "Valid days",
            "Damaged files",
            "Notes",
            "Device",
            "Recorded"),
        inOrder.stream().map(this::wear).toList());
  }

  private List<Cell> wear(PersonDays all) {
    Person person = all.person();
    long damaged = FileLoss.files(person.losses());
    return List.of(
        name(all),
        bar(all),
        Cell.number(PageText.duration(all.sum(StudyDay::checkedWornMicros))),
        Cell.number(all.validDays().size() + " of " + all.calendarDays()),
        count(damaged).marked(damaged > 0 ? "bad" : ""),
        count(person.remarks() + (all.sum(Summary::overlapMicros) > 0 ? 1 : 0)),
        Cell.words(person.devices().isEmpty() ? "–" : person.devices()).marked("device"),
        Cell.words(PageText.span(all)).marked("span"));
  }

  private static Cell count(long count) {
    return Cell.number(count == 0 ? "–" : Long.toString(count));
  }

  private static Cell bar(PersonDays person) {
    PeriodTotals totals = person.totals();
    long recorded = totals.countedMicros();
    if (recorded == 0) {
      return Cell.number("no data");
    }
    long worn = person.sum(StudyDay::checkedWornMicros);
    Tag cell = Tag.html("div").styled("wear");
    cell.add("span").text(100 * worn / recorded + "%");
    Tag bar = cell.add("div");
    for (Map.Entry<String, Long> part :
        List.of(
            Map.entry(WORN_COLOUR, worn),
            Map.entry(PageText.UNMEASURED_COLOUR, totals.wornTotalMicros() - worn),
            Map.entry(PageText.NOT_WORN_COLOUR, totals.notWornTotalMicros()))) {
      bar.add("i")
          .withFormat(
              "style",
              "width:%.2f%%;background:%s",
              100.0 * part.getValue() / recorded,
              part.getKey());
    }
    return Cell.number("100% and a bar").showing(cell);
  }

  private void means(Tag overview) {
    List<List<Cell>> rows = new ArrayList<>();
    for (PersonDays all : people) {
      long falls = AlertSentences.falls(all.person().alerts());
      if (falls == 0 && all.validDays().isEmpty()) {
        continue;
      }
      Function<StudyMeasure, Cell> mean =
          measure ->
              Cell.number(
                  measure.isTime() && all.cutPoints().size() > 1
                      ? "–"
                      : PageText.value(measure, all.mean(day -> day.value(measure))));
      rows.add(
          List.of(
              name(all),
              Cell.number(PageText.number(all.mean(day -> day.value(StepMeter.STEP_COUNT)), 0)),
              Cell.number(
                  PageText.number(all.mean(day -> day.adjusted(StepMeter.STEP_COUNT.name())), 0)),
              Cell.number(PageText.number(all.mean(day -> day.value(MovementMeter.ENMO_MG)), 1)),
              mean.apply(StudyMeasure.MVPA_S),
              Cell.number(
                  PageText.duration(all.mean(day -> day.adjusted(StudyMeasure.MVPA_S.field())))),
              mean.apply(StudyMeasure.PEAK_30MIN_SPM),
              mean.apply(StudyMeasure.LONGEST_REST_S),
              count(falls)));
    }
    Tag section = overview.add("section");
    section.add("h2").text("Means over valid days");
    List<String> cutPoints =
        people.stream().flatMap(person -> person.cutPoints().stream()).distinct().toList();
    section
        .add("p")
        .add("small")
        .text(
            (rows.isEmpty() ? "Nobody has a valid day. " : "")
                + (cutPoints.isEmpty()
                    ? ""
                    : "Cut points of light, moderate and vigorous activity, in mg: "
                        + String.join("; ", cutPoints)
                        + "."));
    PageTable.write(
        section,
        PageText.headings(
            "Person",
            "Steps",
            "Steps, adjusted",
            "ENMO, mg",
            "MVPA",
            "MVPA, adjusted",
            StudyMeasure.PEAK_30MIN_SPM.title(),
            StudyMeasure.LONGEST_REST_S.title(),
            "Possible falls, in all"),
        rows);
  }
}
