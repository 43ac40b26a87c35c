package io.kinestream.study.page;

import io.kinestream.models.Activity;
import io.kinestream.models.Calendar;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.store.TimeRange;
import io.kinestream.study.person.PersonDays;
import io.kinestream.web.markup.PageTable.Cell;
import io.kinestream.web.markup.Tag;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words and numbers as the page shows them, and the colour of each activity. */
public final class PageText {
  static final String NOT_WORN_COLOUR = "var(--off)";
  static final String UNMEASURED_COLOUR = "var(--unchecked)";

  /** Okabe and Ito's colours, which people with colour blindness tell apart, and then some more. */
  private static final List<String> COLOURS =
      List.of(
          "#009e73", "#d55e00", "#e69f00", "#cc79a7", "#0072b2", "#f0e442", "#6a3d9a", "#8c510a",
          "#b2df8a", "#e7298a", "#17becf", "#999933");

  /** Rest fills most of a day, so it gets the quiet colours. */
  private static final List<String> RESTING_COLOURS =
      List.of("#a9cdea", "#56b4e9", "#7f93c4", "#c5dde6");

  private static final Pattern RESTING =
      Pattern.compile("(?i)still|sit(ting)?|stand(ing)?|lying|laying|lie");

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("d MMM uuuu, HH:mm", Locale.ENGLISH);

  private final Map<String, String> colours = new LinkedHashMap<>();

  private final boolean measures;

  public PageText(List<String> activities, boolean measures) {
    this.measures = measures;
    int resting = 0;
    int moving = 0;
    // Walking is the commonest movement, and has the first colour whatever the model's order.
    for (String activity :
        activities.stream()
            .sorted(
                Comparator.comparing((String name) -> !RESTING.matcher(name).matches())
                    .thenComparing(name -> !name.matches("(?i)walk(ing)?"))
                    .thenComparing(name -> !name.matches("(?i)run(ning)?")))
            .toList()) {
      colours.put(
          activity,
          activity.equals(Activity.UNKNOWN)
              ? "#808080"
              : RESTING.matcher(activity).matches()
                  ? RESTING_COLOURS.get(resting++ % RESTING_COLOURS.size())
                  : COLOURS.get(moving++ % COLOURS.size()));
    }
  }

  /** Whether the model measures at all. If not, the strips show its activities all the same. */
  boolean measures() {
    return measures;
  }

  /** The activities in the page's order. */
  Set<String> activities() {
    return colours.keySet();
  }

  String colour(String activity) {
    return colours.getOrDefault(activity, "#808080");
  }

  /** A time in whole minutes, or in seconds if it is brief. It is never rounded up to a limit. */
  static String duration(long micros) {
    long seconds = micros / 1_000_000;
    long minutes = seconds / 60;
    if (seconds < 60) {
      return micros == 0 ? "–" : seconds + " s";
    }
    return minutes < 60
        ? minutes + " min"
        : String.format(Locale.ROOT, "%d h %02d", minutes / 60, minutes % 60);
  }

  static String duration(OptionalDouble seconds) {
    long micros = Math.round(1e6 * seconds.orElse(0));
    return micros == 0 && seconds.isPresent() ? "0" : duration(micros);
  }

  static String value(StudyMeasure measure, OptionalDouble value) {
    return measure.isTime() ? duration(value) : number(value, 0);
  }

  /** From a person's first result to their last. */
  static String span(PersonDays all) {
    TimeRange span = all.span();
    if (span == null || !Calendar.holds(span.toMicros())) {
      return span == null ? "–" : "no date";
    }
    ZonedDateTime to = PersonDays.local(span.toMicros(), all.person().zone());
    ZonedDateTime from = PersonDays.local(span.fromMicros(), to.getZone());
    return TIME.format(from)
        + " to "
        + (from.toLocalDate().equals(to.toLocalDate())
            ? to.toLocalTime().truncatedTo(ChronoUnit.MINUTES)
            : TIME.format(to));
  }

  static String number(OptionalDouble value, int decimals) {
    return value.isPresent()
        ? String.format(Locale.ROOT, "%,." + decimals + "f", value.getAsDouble())
        : "–";
  }

  static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }

  static Tag key(String colour, String name) {
    Tag key = Tag.html("span").styled("key");
    key.add("i").with("style", "background:" + colour);
    return key.text(name);
  }

  static Tag list(Collection<String> sentences) {
    Tag list = Tag.html("ul");
    sentences.forEach(sentence -> list.add("li").text(sentence));
    return list;
  }

  /** Adds cells of one kind, {@code th} or {@code td}, to a row. */
  static void cells(Tag row, String kind, String... texts) {
    for (String text : texts) {
      row.add(kind).text(text);
    }
  }

  static List<Cell> headings(String... texts) {
    return Stream.of(texts).map(Cell::words).collect(Collectors.toCollection(ArrayList::new));
  }
}
