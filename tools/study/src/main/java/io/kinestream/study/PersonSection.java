package io.kinestream.study;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.models.summary.MovementTotals;
import io.kinestream.models.summary.Summary;
import java.io.IOException;
import java.io.Writer;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** A person's part of the page: the strips of their days, their times, and the data's quality. */
final class PersonSection {
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("EEE d MMM uuuu", Locale.ENGLISH);
  private static final long HOUR_MICROS = 3_600_000_000L;

  private final PersonDays person;
  private final PageText text;
  private final Writer out;

  PersonSection(PersonDays person, PageText text, Writer out) {
    this.person = person;
    this.text = text;
    this.out = out;
  }

  /** Writes it; the times in each activity start unfolded if {@code open}. */
  void write(int index, PersonLedger ledger, boolean open) throws IOException {
    out.append(
        "<section id=\"p"
            + index
            + "\"><h2>"
            + PageText.escape(person.subject())
            + " <small>"
            + PageText.escape(StudyTables.zone(person.zone()))
            + "</small></h2>\n");
    if (!person.days().isEmpty()) {
      strips(ledger);
      times(open);
    }
    quality();
    out.append("</section>\n");
  }

  private void strips(PersonLedger ledger) throws IOException {
    out.append(
        "<div class=\"scroll\"><table class=\"days\"><thead><tr><th>Day<th><div class=\"axis\">");
    for (int hour = 0; hour < 24; hour += 3) {
      out.append(String.format(Locale.ROOT, "<span>%02d:00</span>", hour));
    }
    out.append("</div><th>Worn<th>Steps<th>ENMO, mg<tbody>\n");
    for (Summary day : person.days()) {
      MovementTotals movement = day.movement();
      long length = day.period().lengthMicros();
      String times =
          day.wornActivityMicros().entrySet().stream()
              .map(each -> each.getKey() + " " + PageText.duration(each.getValue()))
              .collect(Collectors.joining(", "));
      out.append(
              PersonDays.wornMicros(day) < PersonDays.FULL_DAY_MICROS
                  ? "<tr class=\"partial\">"
                  : "<tr>")
          .append(
              "<th>"
                  + date(day)
                  + (length == 24 * HOUR_MICROS
                      ? ""
                      : " <small>("
                          + NameMatching.number((double) length / HOUR_MICROS)
                          + " h)</small>"))
          .append(
              "<td>"
                  + DayStrip.svg(
                      ledger.minutesOf(day.period()).toList(),
                      text,
                      date(day) + ": " + (times.isEmpty() ? "not worn" : times)))
          .append("<td>" + PageText.duration(PersonDays.wornMicros(day)))
          .append(
              "<td>"
                  + PageText.number(
                      movement == null
                          ? OptionalDouble.empty()
                          : OptionalDouble.of((double) movement.steps()),
                      0))
          .append(
              "<td>"
                  + PageText.number(
                      movement == null ? OptionalDouble.empty() : movement.enmoMg(), 1)
                  + "\n");
    }
    out.append("</table></div>\n");
  }

  private static String date(Summary day) {
    return DAY.format(StudyTables.local(day.period().startMicros(), day.period().zone()));
  }

  private void times(boolean open) throws IOException {
    List<String> activities =
        text.activities().stream().filter(person.wornActivityMicros()::containsKey).toList();
    out.append(
        "<details"
            + (open ? " open" : "")
            + "><summary>Time in each activity</summary><div class=\"scroll\"><table><thead><tr><th>Day");
    for (String activity : activities) {
      out.append("<th>" + PageText.key(text.colour(activity), activity));
    }
    out.append(
        "<th>"
            + PageText.key(PageText.NOT_WORN_COLOUR, "not worn")
            + "<th>no data<th>Cadence, steps/min<tbody>\n");
    for (Summary day : person.days()) {
      out.append("<tr><th>" + date(day));
      for (String activity : activities) {
        out.append("<td>" + PageText.duration(day.wornActivityMicros().getOrDefault(activity, 0L)));
      }
      out.append(
              "<td>"
                  + PageText.duration(PersonDays.notWornMicros(day))
                  + "<td>"
                  + PageText.duration(day.noDataMicros()))
          .append(
              "<td>"
                  + PageText.number(
                      day.movement() == null ? OptionalDouble.empty() : day.movement().cadenceSpm(),
                      0)
                  + "\n");
    }
    out.append("</table></div></details>\n");
  }

  private void quality() throws IOException {
    List<String> lines = new ArrayList<>();
    long overlap = person.sum(Summary::overlapMicros);
    if (overlap > 0) {
      lines.add(
          "Recordings overlap by "
              + PageText.duration(overlap)
              + ". That time and its steps are counted twice.");
    }
    for (RecordingQuality recording : person.recordings()) {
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
      lines.addAll(recording.notes());
      lines.addAll(recording.cautions());
      if (!recording.fault().isEmpty()) {
        lines.add(recording.fault());
      }
    }
    out.append(
        "<details"
            + (person.remarks() > 0 || overlap > 0 || person.recordings().size() == 1
                ? " open"
                : "")
            + "><summary>Quality of the data</summary>"
            + PageText.list(lines)
            + "</details>\n");
  }

  private static String percent(long part, long whole) {
    return 1000 * part < whole
        ? "under 0.1%"
        : String.format(Locale.ROOT, "%.1f%%", 100.0 * part / whole);
  }
}
