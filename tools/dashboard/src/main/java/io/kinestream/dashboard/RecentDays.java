package io.kinestream.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.wire.results.MeasureJson;
import java.time.ZoneId;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A subject's last days, from the summaries topic. A day's summary is written only when the day
 * ends or the stream pauses, so today is added up from its hours, and this hour from its minutes.
 */
final class RecentDays {
  static final int MAX_DAYS = 7;

  /**
   * The hour before this one keeps its minutes too, since they may yet prove not to have been worn.
   */
  private static final int OPEN_HOURS = 2;

  private final ZoneId zone;
  private final NavigableMap<Long, Span> days = new TreeMap<>();

  /** A day, an hour or a minute: its own last summary, and the shorter periods in it. */
  private static final class Span {
    PeriodTotals own = PeriodTotals.NONE;
    @Nullable NavigableMap<Long, Span> parts;

    Span part(long startMicros) {
      if (parts == null) {
        parts = new TreeMap<>();
      }
      return parts.computeIfAbsent(startMicros, key -> new Span());
    }

    /** Whichever holds more time is the newer. */
    PeriodTotals totals() {
      PeriodTotals sum =
          parts == null
              ? PeriodTotals.NONE
              : parts.values().stream()
                  .map(Span::totals)
                  .reduce(PeriodTotals.NONE, PeriodTotals::plus);
      return own.countedMicros() == 0 || sum.countedMicros() > own.countedMicros() ? sum : own;
    }

    /** Forgets the parts, and keeps their sum. */
    void fold() {
      own = totals();
      parts = null;
    }
  }

  RecentDays(ZoneId zone) {
    this.zone = zone;
  }

  ZoneId zone() {
    return zone;
  }

  void add(PeriodUnit unit, long startMicros, PeriodTotals totals) {
    Span day =
        days.computeIfAbsent(PeriodUnit.DAY.at(startMicros, zone).startMicros(), key -> new Span());
    Span span =
        unit == PeriodUnit.DAY
            ? day
            : day.part(PeriodUnit.HOUR.at(startMicros, zone).startMicros());
    (unit == PeriodUnit.MINUTE
                ? span.part(PeriodUnit.MINUTE.at(startMicros, zone).startMicros())
                : span)
            .own =
        totals;
    if (day.parts != null) {
      day.parts.descendingMap().values().stream().skip(OPEN_HOURS).forEach(Span::fold);
    }
    days.descendingMap().values().stream().skip(2).forEach(Span::fold);
    if (days.size() > MAX_DAYS) {
      days.pollFirstEntry();
    }
  }

  /** Writes the days, the newest first. */
  void write(ArrayNode json, NameTable labels, long nowMillis) {
    days.descendingMap()
        .forEach(
            (start, day) -> {
              CalendarPeriod period = PeriodUnit.DAY.at(start, zone);
              ObjectNode written =
                  json.addObject()
                      .put(
                          "date",
                          period.localStart().substring(0, period.localStart().indexOf('T')))
                      .put("zone", zone.getId())
                      .put(
                          "today",
                          1000 * nowMillis >= start && 1000 * nowMillis < period.endMicros())
                      .put("length_s", period.lengthMicros() / 1e6);
              write(day.totals(), labels, written);
            });
  }

  private static void write(PeriodTotals totals, NameTable labels, ObjectNode json) {
    ArrayNode worn = json.putArray("activity_s");
    totals
        .wornActivityMicros()
        .forEach(
            (activity, micros) -> {
              int label = labels.number(activity);
              while (worn.size() <= label) {
                worn.add(0.0);
              }
              worn.set(label, micros / 1e6);
            });
    json.put("not_worn_s", 0.0).put("wear_known", totals.knowsWear());
    MeasureJson.writeTotals(totals.measures(), json);
  }

  /** Lists the columns that a day may have, for the page's headings. */
  static void writeColumns(ArrayNode json) {
    for (Column column : MeasureCatalogue.COLUMNS) {
      if (column.rule() != Column.Rule.WEAR) {
        json.addObject()
            .put("name", column.totalName())
            .put("title", column.title())
            .put("unit", column.unit())
            .put("decimals", column.decimals());
      }
    }
  }
}
