package io.kinestream.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Map;

/**
 * What the page keeps of a summary, or of several added up.
 *
 * @param wornSeconds by label number
 * @param measured whether there are steps and time not worn to show
 * @param enmoSum ENMO in mg, times the seconds worn
 */
record PeriodTotals(
    float[] wornSeconds, float notWornSeconds, boolean measured, int steps, float enmoSum) {
  static final PeriodTotals NONE = new PeriodTotals(new float[0], 0, false, 0, 0);

  static PeriodTotals of(JsonNode summary, NameTable labels) {
    boolean measured = summary.path("worn_activity_s").isObject();
    float[] worn = new float[0];
    for (Map.Entry<String, JsonNode> activity :
        summary.path(measured ? "worn_activity_s" : "activity_s").properties()) {
      int label = labels.number(activity.getKey());
      worn = label < worn.length ? worn : Arrays.copyOf(worn, label + 1);
      worn[label] += amount(activity.getValue());
    }
    return new PeriodTotals(
        worn,
        amount(summary.path("not_worn_s")),
        measured,
        (int) amount(summary.path("steps")),
        amount(summary.path("enmo_mg")) * sum(worn));
  }

  /** Anyone may write to a topic, so a number is held to what a day could have. */
  private static float amount(JsonNode number) {
    return (float) Math.max(0, Math.min(1e6, number.doubleValue()));
  }

  private static float sum(float[] values) {
    float sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum;
  }

  float seconds() {
    return sum(wornSeconds) + notWornSeconds;
  }

  PeriodTotals plus(PeriodTotals other) {
    float[] worn =
        Arrays.copyOf(wornSeconds, Math.max(wornSeconds.length, other.wornSeconds.length));
    for (int label = 0; label < other.wornSeconds.length; label++) {
      worn[label] += other.wornSeconds[label];
    }
    return new PeriodTotals(
        worn,
        notWornSeconds + other.notWornSeconds,
        measured || other.measured,
        steps + other.steps,
        enmoSum + other.enmoSum);
  }

  void write(ObjectNode json) {
    ArrayNode worn = json.putArray("activity_s");
    for (float seconds : wornSeconds) {
      worn.add(seconds);
    }
    json.put("not_worn_s", notWornSeconds);
    if (measured) {
      json.put("steps", steps);
    }
    if (measured && sum(wornSeconds) > 0) {
      json.put("enmo_mg", enmoSum / sum(wornSeconds));
    }
  }
}
