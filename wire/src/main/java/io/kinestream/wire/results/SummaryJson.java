package io.kinestream.wire.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Summary;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Bouts and summaries as JSON: one line of UTF-8 each, the same in topics and in files. */
public final class SummaryJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN).build();

  /** Anyone may write to a topic, so a number that is read is held to what a day could have. */
  private static final double MAX_SECONDS = 1e6;

  private static final double MAX_TOTAL = MAX_SECONDS * Column.MAX_VALUE;

  static final Layout BOUT =
      Layout.of(
          "An unbroken spell of one activity.",
          Stream.concat(
                  Field.ofStream("The same as end_us.").stream(),
                  Stream.of(
                      Field.of("activity", FieldType.NAME, "The activity."),
                      Field.of("start_us", FieldType.TIME, "The time of the bout's first result."),
                      Field.of(
                          "end_us",
                          FieldType.TIME,
                          "The start of the next bout, or the time of the last result if the data stopped."),
                      Field.of("duration_s", FieldType.AMOUNT, "The seconds from start to end."),
                      Field.of(
                          "mean_confidence",
                          FieldType.FRACTION,
                          "The mean confidence of the bout's results."),
                      Field.optional(
                          "next",
                          FieldType.TEXT,
                          "The activity that followed; absent if the data stopped.")))
              .toList(),
          MeasureJson.totalFields(MeasureCatalogue.BOUT_COLUMNS),
          new Layout.Clock("start_us", "start", "start_time"),
          "subject session activity duration_s mean_confidence next",
          "model start_us end_us");

  private static final FieldType CHANGES =
      new FieldType(
          "ARRAY<ROW<`from` STRING, `to` STRING, `count` BIGINT>>",
          "'type':'array','items':{'type':'object','required':['from','to','count'],'properties':"
              + "{'from':{'type':'string'},'to':{'type':'string'},'count':{'type':'integer','minimum':1}}}");

  static final Layout SUMMARY =
      Layout.of(
          "All that is known so far of a subject's minute, hour or day. It replaces earlier records with the same subject, period, zone and start_us.",
          List.of(
              Field.SUBJECT,
              Field.of("period", FieldType.oneOf("minute", "hour", "day"), "The kind of period."),
              Field.of("zone", FieldType.TEXT, "The time zone of the period."),
              Field.of(
                  "local_start",
                  FieldType.TEXT,
                  "The start on the zone's clocks, with their offset."),
              Field.of("start_us", FieldType.TIME, "The start, in microseconds since 1970 UTC."),
              Field.of("end_us", FieldType.TIME, "The start of the next period."),
              Field.of("revision", FieldType.intFrom(1), "1, and one more at each correction."),
              Field.of(
                  "activity_s",
                  FieldType.SECONDS_BY_NAME,
                  "The seconds spent in each activity that occurred."),
              Field.of(
                  "no_data_s",
                  FieldType.AMOUNT,
                  "The seconds of the period that no result covers."),
              Field.of(
                  "overlap_s",
                  FieldType.AMOUNT,
                  "The seconds that activity_s counts more than once."),
              Field.of(
                  "transitions",
                  FieldType.COUNT,
                  "The number of changes between known activities."),
              Field.of("transition_counts", CHANGES, "The same changes, by pair of activities.")),
          Stream.concat(
                  MeasureJson.totalFields(MeasureCatalogue.COLUMNS).stream(),
                  Stream.of(
                      Field.optional(
                          "worn_activity_s",
                          FieldType.SECONDS_BY_NAME,
                          "activity_s without the time in which the device was not worn. Absent if not_worn_s is.")))
              .toList(),
          null,
          "local_start subject period revision transitions no_data_s",
          "overlap_s zone start_us end_us");

  private SummaryJson() {}

  public static byte[] write(Bout bout) {
    ObjectNode json =
        JSON.createObjectNode()
            .put("subject", bout.stream().subject())
            .put("session", bout.stream().session())
            .put("model", bout.model())
            .put("time_us", bout.endMicros())
            .put("activity", bout.activity())
            .put("start_us", bout.startMicros())
            .put("end_us", bout.endMicros())
            .put("duration_s", millionths(bout.durationMicros()))
            .put("mean_confidence", millionths(Math.round(bout.meanConfidence() * 1e6)));
    if (bout.next() != null) {
      json.put("next", bout.next());
    }
    MeasureJson.writeTotals(bout.totals(), json);
    return bytes(json);
  }

  public static byte[] write(Summary summary) {
    CalendarPeriod period = summary.period();
    ObjectNode json =
        JSON.createObjectNode()
            .put("subject", summary.subject())
            .put("period", period.unit().word())
            .put("zone", period.zone().getId())
            .put("local_start", period.localStart())
            .put("start_us", period.startMicros())
            .put("end_us", period.endMicros())
            .put("revision", summary.revision());
    PeriodTotals totals = summary.totals();
    putSeconds(totals.activityMicros(), json.putObject("activity_s"));
    json.put("no_data_s", millionths(summary.noDataMicros()))
        .put("overlap_s", millionths(summary.overlapMicros()))
        .put("transitions", summary.transitions());
    ArrayNode changes = json.putArray("transition_counts");
    for (Summary.Change change : summary.changes()) {
      changes
          .addObject()
          .put("from", change.from())
          .put("to", change.to())
          .put("count", change.count());
    }
    MeasureJson.writeTotals(totals.measures(), json);
    if (totals.knowsWear()) {
      putSeconds(totals.wornActivityMicros(), json.putObject("worn_activity_s"));
    }
    return bytes(json);
  }

  /**
   * Reads what a summary adds up to. Its means are weighted by its time worn.
   *
   * @param names gives the name to keep for an activity, which lets the caller bound them
   */
  public static PeriodTotals readTotals(JsonNode summary, UnaryOperator<String> names) {
    Map<String, Long> all = readSeconds(summary.path("activity_s"), names);
    Map<String, Long> notWorn = new HashMap<>();
    if (summary.path("worn_activity_s").isObject()) {
      Map<String, Long> worn = readSeconds(summary.path("worn_activity_s"), names);
      all.forEach(
          (activity, micros) -> notWorn.put(activity, micros - worn.getOrDefault(activity, 0L)));
      notWorn.values().removeIf(micros -> micros <= 0);
    }
    PeriodTotals times = new PeriodTotals(all, notWorn, Totals.NONE);
    Map<String, Double> values = new HashMap<>();
    for (Column column : MeasureCatalogue.COLUMNS) {
      JsonNode total = summary.path(column.totalName());
      if (total.isNumber()) {
        values.put(column.name(), atMost(MAX_TOTAL, total));
      }
    }
    Totals measures = Totals.of(values, times.wornTotalMicros());
    if (values.containsKey(MovementMeter.WEAR.name())) {
      measures = measures.with(MovementMeter.WEAR, (double) times.notWornTotalMicros(), 0);
    }
    return new PeriodTotals(all, notWorn, measures);
  }

  private static Map<String, Long> readSeconds(JsonNode times, UnaryOperator<String> names) {
    Map<String, Long> micros = new HashMap<>();
    times.forEachEntry(
        (activity, seconds) ->
            micros.merge(
                names.apply(activity), Math.round(1e6 * atMost(MAX_SECONDS, seconds)), Long::sum));
    return micros;
  }

  private static double atMost(double most, JsonNode number) {
    return Math.max(0, Math.min(most, number.doubleValue()));
  }

  private static void putSeconds(Map<String, Long> times, ObjectNode json) {
    new TreeMap<>(times).forEach((activity, micros) -> json.put(activity, millionths(micros)));
  }

  private static BigDecimal millionths(long count) {
    return MeasureJson.withPoint(BigDecimal.valueOf(count, 6));
  }

  private static byte[] bytes(ObjectNode json) {
    try {
      return JSON.writeValueAsBytes(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
