package io.kinestream.models.summary;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Bouts and summaries as JSON: one line of UTF-8 each, the same in topics and in files. */
public final class SummaryJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN).build();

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
    Bout.Totals totals = bout.totals();
    if (totals != null) {
      json.put("steps", totals.steps()).put("not_worn_s", millionths(totals.notWornMicros()));
    }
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
    ObjectNode activities = json.putObject("activity_s");
    summary
        .activityMicros()
        .forEach((activity, micros) -> activities.put(activity, millionths(micros)));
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
    MovementTotals movement = summary.movement();
    if (movement != null) {
      json.put("steps", movement.steps());
      movement.cadenceSpm().ifPresent(cadence -> json.put("cadence_spm", cadence));
      movement.enmoMg().ifPresent(enmo -> json.put("enmo_mg", enmo));
      json.put("not_worn_s", millionths(movement.notWornTotalMicros()));
      ObjectNode worn = json.putObject("worn_activity_s");
      summary
          .wornActivityMicros()
          .forEach((activity, micros) -> worn.put(activity, millionths(micros)));
    }
    return bytes(json);
  }

  /** Always with a decimal point, so that readers which guess types find one type in a column. */
  private static BigDecimal millionths(long count) {
    BigDecimal value = BigDecimal.valueOf(count, 6).stripTrailingZeros();
    return value.setScale(Math.max(1, value.scale()), RoundingMode.UNNECESSARY);
  }

  private static byte[] bytes(ObjectNode json) {
    try {
      return JSON.writeValueAsBytes(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
