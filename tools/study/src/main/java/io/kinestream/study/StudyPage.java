package io.kinestream.study;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.summary.MovementTotals;
import io.kinestream.models.summary.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** The page around the people's sections. It has no script, and loads nothing. */
final class StudyPage {
  private final String title;
  private final String model;
  private final List<PersonDays> people;
  private final PageText text;

  StudyPage(String title, String model, List<PersonDays> people, PageText text) {
    this.title = title;
    this.model = model;
    this.people = people;
    this.text = text;
  }

  /** Everything before the first person. */
  String opening(List<String> faults) throws IOException {
    long days = people.stream().mapToLong(person -> person.days().size()).sum();
    long withData = people.stream().filter(person -> !person.days().isEmpty()).count();
    StringBuilder page =
        new StringBuilder(
                "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
            .append(
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")
            .append(
                "<title>"
                    + PageText.escape(title)
                    + ": activity report</title><style>\n"
                    + style()
                    + "</style>\n"
                    + DayStrip.definitions())
            .append(
                "<main><h1>"
                    + PageText.escape(title)
                    + "</h1>\n<p>"
                    + PageText.count(withData, "person", "people")
                    + " and "
                    + PageText.count(days, "day", "days"))
            .append(
                ", as recognised by the model "
                    + PageText.escape(model)
                    + ". The tables are <a href=\"days.csv\">days.csv</a>, <a href=\"hours.csv\">hours.csv</a>, <a href=\"minutes.csv\">minutes.csv</a> and <a href=\"bouts.csv\">bouts.csv</a>. <a href=\"#method\">How to read this page</a>.</p>\n");
    if (!faults.isEmpty()) {
      page.append(
          "<div class=\"faults\"><h2>"
              + PageText.count(faults.size(), "file", "files")
              + " could not be used in full</h2>"
              + PageText.list(faults)
              + "</div>\n");
    }
    page.append("<div class=\"legend\">");
    Set<String> seen =
        people.stream()
            .flatMap(person -> person.wornActivityMicros().keySet().stream())
            .collect(Collectors.toSet());
    text.activities().stream()
        .filter(seen::contains)
        .forEach(activity -> page.append(PageText.key(text.colour(activity), activity)));
    page.append(
            PageText.key(PageText.NOT_WORN_COLOUR, "not worn")
                + PageText.key("#fff", "no data")
                + "</div>\n")
        .append(
            "<div class=\"scroll\"><table class=\"people\"><thead><tr><th>Person<th>Days<th>Full days<th>Worn<th>Not worn<th>Share of the time worn<th>Steps a day<th>ENMO, mg<th>Notes<tbody>\n");
    for (int index = 0; index < people.size(); index++) {
      page.append(overview(index, people.get(index)));
    }
    return page.append("</table></div>\n").toString();
  }

  private String overview(int index, PersonDays person) {
    Map<String, Long> times = person.wornActivityMicros();
    long worn = person.sum(PersonDays::wornMicros);
    StringBuilder shares = new StringBuilder();
    for (String activity : text.activities()) {
      long micros = times.getOrDefault(activity, 0L);
      if (micros > 0) {
        shares.append(
            String.format(
                Locale.ROOT,
                "<i style=\"width:%.2f%%;background:%s\" title=\"%s: %s\"></i>",
                100.0 * micros / worn,
                text.colour(activity),
                PageText.escape(activity),
                PageText.duration(micros)));
      }
    }
    long remarks = person.remarks() + (person.sum(Summary::overlapMicros) > 0 ? 1 : 0);
    return "<tr><th><a href=\"#p"
        + index
        + "\">"
        + PageText.escape(person.subject())
        + "</a><td>"
        + person.days().size()
        + "<td>"
        + person.fullDays().size()
        + "<td>"
        + PageText.duration(worn)
        + "<td>"
        + PageText.duration(person.sum(PersonDays::notWornMicros))
        + "<td><div class=\"shares\">"
        + shares
        + "</div>"
        + "<td>"
        + PageText.number(person.dailyMean(totals -> OptionalDouble.of((double) totals.steps())), 0)
        + "<td>"
        + PageText.number(person.dailyMean(MovementTotals::enmoMg), 1)
        + "<td>"
        + (remarks == 0 ? "–" : remarks)
        + "\n";
  }

  /** Everything after the last person. */
  String closing(List<String> notes) {
    return (notes.isEmpty()
            ? ""
            : "<section><h2>How the files were read</h2>" + PageText.list(notes) + "</section>\n")
        + "<section id=\"method\"><h2>How to read this page</h2>"
        + PageText.list(
            List.of(
                "A strip shows each minute's main activity. The bars above it are the ENMO of each ten minutes, full at "
                    + DayStrip.FULL_BAR_MG
                    + " mg. An hour that the clocks show twice is split: the first above, the second below.",
                "Activities are a model's estimates. It gives one of its own labels to anything, including what it never learnt, such as riding in a car. Sleep is not told from rest.",
                "A full day has at least 10 hours of wear. Steps a day and ENMO in the first table are means over full days; other days are in grey.",
                "Not worn is an hour or more in which no axis deviates by 13 mg in any 10 s (Doherty et al. 2017). It is left out of the activities and of ENMO.",
                "ENMO is the acceleration's norm less 1 g, with negative values as zero. It is taken at the model's rate, without recalibration, so it is not the same number as GGIR's.",
                "Steps are even peaks of acceleration, six or more in a row. They were checked on the thigh only. Pedalling counts as steps there, and so does rhythmic work with the hands on a wrist."))
        + "</section></main></html>\n";
  }

  private static String style() throws IOException {
    try (InputStream in = requireNonNull(StudyPage.class.getResourceAsStream("study.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
