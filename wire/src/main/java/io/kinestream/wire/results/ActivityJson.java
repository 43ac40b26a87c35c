package io.kinestream.wire.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.models.Activity;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The record of an activity. */
final class ActivityJson implements ResultCodec<Activity> {
  static final String PROBABILITIES = "probabilities";

  @Override
  public Class<Activity> type() {
    return Activity.class;
  }

  @Override
  public Layout layout() {
    return Layout.ofResult(
        "What a wearer is doing, once a hop.",
        List.of(
            Field.of("activity", FieldType.NAME, "One of the model's labels, or unknown."),
            Field.optional(
                "unit",
                FieldType.TEXT,
                "The motion unit, such as a gait phase, if the model has one here."),
            Field.optional(
                "quality",
                FieldType.WORDS,
                "What was wrong with the last second of samples; absent if nothing was."),
            Field.optional(
                PROBABILITIES,
                FieldType.FRACTIONS_BY_NAME,
                "With --probabilities, each label's. The answer's is the confidence, and the others share the rest.")),
        "The probability of the activity.",
        MeasureJson.valueFields(),
        "activity confidence unit quality",
        "model time_us");
  }

  @Override
  public boolean claims(JsonNode json) {
    return json.has("activity");
  }

  @Override
  public void write(Activity activity, JsonLine json) {
    json.raw(",\"activity\":").text(activity.activity());
    String unit = activity.unit();
    if (unit != null) {
      json.raw(",\"unit\":").text(unit);
    }
    if (!activity.quality().isEmpty()) {
      String separator = ",\"quality\":[";
      for (String flag : activity.quality()) {
        json.raw(separator).text(flag);
        separator = ",";
      }
      json.raw("]");
    }
    MeasureJson.writeValues(activity.measures(), json);
    if (!activity.probabilities().isEmpty()) {
      String separator = ",\"probabilities\":{";
      for (Map.Entry<String, Double> label : activity.probabilities().entrySet()) {
        json.raw(separator).text(label.getKey()).raw(":");
        json.decimal(Math.round(label.getValue() * 1e6), 1_000_000);
        separator = ",";
      }
      json.raw("}");
    }
  }

  @Override
  public Activity read(Head head, JsonNode json) {
    return new Activity(
        head.stream(),
        head.model(),
        head.timeMicros(),
        ResultCodec.text(json, "activity"),
        head.confidence(),
        json.path("unit").textValue(),
        json.path("quality").valueStream().map(JsonNode::asText).toList(),
        MeasureJson.readValues(json),
        probabilities(json.path(PROBABILITIES)));
  }

  /** Another writer may have a field of this name, which counts only if it has our form. */
  private static Map<String, Double> probabilities(JsonNode json) {
    if (json.isEmpty()
        || !json.valueStream()
            .allMatch(
                value ->
                    value.isNumber() && value.doubleValue() >= 0 && value.doubleValue() <= 1)) {
      return Map.of();
    }
    Map<String, Double> probabilities = new LinkedHashMap<>();
    json.forEachEntry((label, value) -> probabilities.put(label, value.doubleValue()));
    return Collections.unmodifiableMap(probabilities);
  }
}
