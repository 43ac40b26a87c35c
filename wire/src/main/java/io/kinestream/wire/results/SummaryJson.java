package io.kinestream.wire.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Summary;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Bouts and summaries as JSON: one line of UTF-8 each, the same in topics and in files. */
public final class SummaryJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN).build();

  static final Layout BOUT =
      Layout.of(
          "An unbroken spell of one activity in one stream, or the part of it that one upload brought.",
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
                          "The activity that followed; absent if the data stopped."),
                      Field.optional(
                          "set_back",
                          FieldType.FLAG,
                          "True if it began on a clock that had been set back, so that it may overlap other bouts.")))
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
          "All that is known so far of a subject's minute, hour or day. It replaces earlier records with the same subject, period, zone and start_us. One with no data only withdraws them.",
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
                  "The seconds that activity_s has more than once, as other moments on a clock that was set back or has no date."),
              Field.optional(
                  "seen_twice_s",
                  FieldType.AMOUNT,
                  "The seconds that several recordings cover, of which only the best is counted. Absent if none."),
              Field.of(
                  "transitions",
                  FieldType.COUNT,
                  "The number of changes between known activities."),
              Field.of("transition_counts", CHANGES, "The same changes, by pair of activities."),
              Field.optional(
                  "models",
                  FieldType.WORDS,
                  "The models whose results are counted, 16 at most. Absent for time that a release up to 0.2.0 counted.")),
          Stream.of(
                  MeasureJson.totalFields(MeasureCatalogue.COLUMNS),
                  List.of(
                      Field.optional(
                          "worn_activity_s",
                          FieldType.SECONDS_BY_NAME,
                          "activity_s without the time in which the device was not worn. Absent if not_worn_s is."),
                      Field.optional(
                          "unmeasured_s",
                          FieldType.AMOUNT,
                          "The seconds that count as worn, but have no enmo_mg and were not checked for wear. Absent if there are none, or if not_worn_s is.")),
                  MeasureJson.studyFields())
              .flatMap(List::stream)
              .toList(),
          null,
          "local_start subject period revision transitions no_data_s",
          "overlap_s zone start_us end_us");

  private SummaryJson() {}

  public static byte[] write(Bout bout) {
    return bytes(tree(bout));
  }

  static ObjectNode tree(Bout bout) {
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
    if (bout.setBack()) {
      json.put("set_back", true);
    }
    MeasureJson.writeTotals(bout.totals(), json);
    return json;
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
        .put("overlap_s", millionths(summary.overlapMicros()));
    if (summary.seenTwiceMicros() > 0) {
      json.put("seen_twice_s", millionths(summary.seenTwiceMicros()));
    }
    json.put("transitions", summary.transitions());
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
    if (totals.knowsWear() && totals.unmeasuredMicros() > 0) {
      json.put("unmeasured_s", millionths(totals.unmeasuredMicros()));
    }
    if (!summary.models().isEmpty()) {
      summary.models().forEach(json.putArray("models")::add);
    }
    MeasureJson.writeStudy(summary.study(), json);
    return bytes(json);
  }

  private static void putSeconds(Map<String, Long> times, ObjectNode json) {
    new TreeMap<>(times).forEach((activity, micros) -> json.put(activity, millionths(micros)));
  }

  private static BigDecimal millionths(long count) {
    return MeasureJson.withPoint(BigDecimal.valueOf(count, 6));
  }

  static byte[] bytes(ObjectNode json) {
    try {
      return JSON.writeValueAsBytes(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
