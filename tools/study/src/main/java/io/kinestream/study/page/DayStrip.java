package io.kinestream.study.page;

import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.summary.Summary;
import io.kinestream.study.person.PersonDays;
import io.kinestream.web.markup.Tag;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws a day from midnight to midnight: each minute's main activity, with intensity above it. */
final class DayStrip {
  private static final int MINUTES = 1440;
  private static final int BAR_MINUTES = 10;
  private static final int BAR_HEIGHT = 12;
  private static final int STRIP_HEIGHT = 20;

  /** The ENMO of a full bar, which brisk walking reaches. */
  static final int FULL_BAR_MG = 250;

  /**
   * Minutes in a row with one colour. The hour that clocks show twice has two of half the height.
   */
  private record Run(String colour, int from, int to, int top, int height) {}

  private DayStrip() {}

  static Tag svg(List<Summary> minutes, PageText text, String description) {
    List<Run> runs = new ArrayList<>();
    double[] enmo = new double[MINUTES / BAR_MINUTES];
    int[] measured = new int[enmo.length];
    for (Summary minute : minutes) {
      ZonedDateTime start = PersonDays.local(minute.period().startMicros(), minute.period().zone());
      int x = 60 * start.getHour() + start.getMinute();
      boolean second = !start.equals(start.withEarlierOffsetAtOverlap());
      int height =
          second || !start.equals(start.withLaterOffsetAtOverlap())
              ? STRIP_HEIGHT / 2
              : STRIP_HEIGHT;
      extend(
          runs,
          new Run(colour(minute, text), x, x + 1, BAR_HEIGHT + (second ? height : 0), height));
      OptionalDouble intensity = minute.totals().measures().value(MovementMeter.ENMO_MG);
      if (intensity.isPresent()) {
        enmo[x / BAR_MINUTES] += intensity.getAsDouble();
        measured[x / BAR_MINUTES]++;
      }
    }
    Map<String, StringBuilder> paths = new TreeMap<>();
    runs.forEach(
        run ->
            box(
                paths.computeIfAbsent(run.colour, colour -> new StringBuilder()),
                run.from,
                run.top,
                run.to - run.from,
                run.height));
    StringBuilder bars = new StringBuilder();
    for (int bar = 0; bar < enmo.length; bar++) {
      int height =
          (int)
              Math.round(
                  BAR_HEIGHT * Math.min(1, enmo[bar] / Math.max(1, measured[bar]) / FULL_BAR_MG));
      if (height > 0) {
        box(bars, bar * BAR_MINUTES, BAR_HEIGHT - height, BAR_MINUTES, height);
      }
    }
    Tag svg = Tag.svg().styled("strip").with("viewBox", "0 0 1440 32");
    svg.with("preserveAspectRatio", "none").with("role", "img").add("title").text(description);
    paths.forEach(
        (colour, path) -> svg.add("path").with("style", "fill:" + colour).with("d", path));
    svg.add("path").styled("bars").with("d", bars);
    svg.add("use").with("href", "#hours");
    return svg;
  }

  /** The frame and the lines at every third hour, which every strip shares. */
  static Tag definitions() {
    String lines =
        IntStream.rangeClosed(0, 8)
            .mapToObj(i -> "M" + 180 * i + " 12v20")
            .collect(Collectors.joining());
    Tag svg = Tag.svg().with("width", 0).with("height", 0).with("aria-hidden", true);
    svg.add("defs").add("path").with("id", "hours").with("d", "M0 12h1440M0 32h1440" + lines);
    return svg;
  }

  private static String colour(Summary minute, PageText text) {
    long worn = minute.totals().wornTotalMicros();
    if (minute.totals().notWornTotalMicros() > worn) {
      return PageText.NOT_WORN_COLOUR;
    }
    if (text.measures() && 2 * minute.totals().unmeasuredMicros() > worn) {
      return PageText.UNMEASURED_COLOUR;
    }
    return minute.totals().wornActivityMicros().entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(main -> text.colour(main.getKey()))
        .orElse("none");
  }

  private static void extend(List<Run> runs, Run next) {
    Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null
        && last.colour.equals(next.colour)
        && last.to == next.from
        && last.top == next.top
        && last.height == next.height) {
      runs.set(runs.size() - 1, new Run(last.colour, last.from, next.to, last.top, last.height));
    } else {
      runs.add(next);
    }
  }

  private static void box(StringBuilder path, int x, int y, int width, int height) {
    path.append('M')
        .append(x)
        .append(' ')
        .append(y)
        .append('h')
        .append(width)
        .append('v')
        .append(height)
        .append('h')
        .append(-width)
        .append('z');
  }
}
