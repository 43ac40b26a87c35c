package io.kinestream.wire.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Summary;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads bouts and summaries back. Anyone may write to their topics, so nothing is trusted. */
public final class SummaryReader {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A number that is read is held to what a day could have. */
  static final double MAX_SECONDS = 1e6;

  private static final double MAX_TOTAL = MAX_SECONDS * Column.MAX_VALUE;
  private static final int MAX_NAME_LENGTH = 256;
  private static final int MAX_MODELS = 16;

  /** Further from 1970 than any packet, and near enough for a difference to fit. */
  private static final double MAX_MICROS = 1e17;

  private SummaryReader() {}

  /**
   * Reads a bout.
   *
   * @throws InputException if it is none
   */
  public static Bout bout(JsonNode json) {
    long start = time(json, "start_us");
    long end = time(json, "end_us");
    if (end < start) {
      throw new InputException("The bout ends before it starts.");
    }
    long notWorn = Math.round(1e6 * atMost(MAX_TOTAL, json.path(MovementMeter.WEAR.totalName())));
    return new Bout(
        new StreamId(
            name(ResultCodec.text(json, "subject")), name(ResultCodec.text(json, "session"))),
        ResultCodec.text(json, "model"),
        ResultCodec.text(json, "activity"),
        start,
        end,
        atMost(1, json.path("mean_confidence")),
        json.path("next").textValue(),
        measures(json, Math.max(0, end - start - notWorn), notWorn),
        json.path("set_back").booleanValue());
  }

  /**
   * Reads a summary, or gives none if the record is something else.
   *
   * @param covered the bounds of its spans with data, which its JSON lacks
   */
  public static Optional<Summary> summary(byte[] record, List<Long> covered) {
    try {
      return summary(JSON.readTree(record), covered);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The same for a record that has been parsed. */
  public static Optional<Summary> summary(JsonNode json, List<Long> covered) {
    try {
      CalendarPeriod period =
          PeriodUnit.valueOf(ResultCodec.text(json, "period").toUpperCase(Locale.ROOT))
              .at(time(json, "start_us"), ZoneId.of(ResultCodec.text(json, "zone")));
      List<Summary.Change> changes = new ArrayList<>();
      for (JsonNode change : json.path("transition_counts")) {
        changes.add(
            new Summary.Change(
                name(ResultCodec.text(change, "from")),
                name(ResultCodec.text(change, "to")),
                (long) atMost(MAX_TOTAL, change.path("count"))));
      }
      return Optional.of(
          new Summary(
              new StreamId(name(ResultCodec.text(json, "subject")), "").subject(),
              period,
              (int) atMost(1e9, ResultCodec.number(json, "revision")),
              totals(json),
              changes,
              Math.min(period.lengthMicros(), micros(ResultCodec.number(json, "no_data_s"))),
              micros(json.path("overlap_s")),
              micros(json.path("seen_twice_s")),
              covered,
              json.path("models")
                  .valueStream()
                  .limit(MAX_MODELS)
                  .map(model -> name(model.asText()))
                  .toList(),
              MeasureJson.readStudy(json)));
    } catch (InputException | IllegalArgumentException | DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Reads what a summary adds up to. Its means are weighted by its time worn and measured. */
  static PeriodTotals totals(JsonNode summary) {
    Map<String, Long> all = seconds(summary.path("activity_s"));
    Map<String, Long> notWorn = new HashMap<>();
    if (summary.path("worn_activity_s").isObject()) {
      Map<String, Long> worn = seconds(summary.path("worn_activity_s"));
      all.forEach(
          (activity, micros) -> notWorn.put(activity, micros - worn.getOrDefault(activity, 0L)));
      notWorn.values().removeIf(micros -> micros <= 0);
    }
    PeriodTotals times = new PeriodTotals(all, notWorn, Totals.NONE);
    long measured = Math.max(0, times.wornTotalMicros() - micros(summary.path("unmeasured_s")));
    return new PeriodTotals(all, notWorn, measures(summary, measured, times.notWornTotalMicros()));
  }

  private static Totals measures(JsonNode json, long wornMicros, long notWornMicros) {
    Map<String, Double> values = new HashMap<>();
    for (Column column : MeasureCatalogue.COLUMNS) {
      JsonNode total = json.path(column.totalName());
      if (total.isNumber()) {
        values.put(column.name(), atMost(MAX_TOTAL, total));
      }
    }
    Totals measures = Totals.of(values, wornMicros);
    return values.containsKey(MovementMeter.WEAR.name())
        ? measures.with(MovementMeter.WEAR, (double) notWornMicros, 0)
        : measures;
  }

  private static Map<String, Long> seconds(JsonNode times) {
    Map<String, Long> micros = new HashMap<>();
    times.forEachEntry(
        (activity, seconds) -> micros.merge(name(activity), micros(seconds), Long::sum));
    return micros;
  }

  static String name(String name) {
    if (name.length() > MAX_NAME_LENGTH) {
      throw new InputException("A name has over " + MAX_NAME_LENGTH + " characters.");
    }
    return name;
  }

  static long time(JsonNode json, String field) {
    JsonNode time = ResultCodec.number(json, field);
    if (Math.abs(time.doubleValue()) > MAX_MICROS) {
      throw new InputException(field + " is no time.");
    }
    return time.isIntegralNumber() ? time.longValue() : (long) time.doubleValue();
  }

  private static long micros(JsonNode seconds) {
    return Math.round(1e6 * atMost(MAX_SECONDS, seconds));
  }

  static double atMost(double most, JsonNode number) {
    return Math.max(0, Math.min(most, number.doubleValue()));
  }
}
