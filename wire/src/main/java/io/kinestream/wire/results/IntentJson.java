package io.kinestream.wire.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.models.Intent;
import java.util.List;

/** The record of an intent. */
final class IntentJson implements ResultCodec<Intent> {
  @Override
  public Class<Intent> type() {
    return Intent.class;
  }

  @Override
  public Layout layout() {
    return Layout.ofResult(
        "The activity expected for the next step, at each gait event.",
        List.of(
            Field.of("event", FieldType.oneOf("heel_contact", "toe_off"), "The gait event."),
            Field.of(
                "side",
                FieldType.oneOf("left", "right", "unknown"),
                "The leg; unknown if the channels do not name it."),
            Field.optional(
                "horizon",
                FieldType.matching("^(step|stride|[0-9]+ms)$"),
                "The moment meant: step, stride, or a time after time_us such as 500ms. A record without it means stride."),
            Field.of("activity", FieldType.TEXT, "The activity expected.")),
        "Its probability.",
        List.of(),
        "event side activity confidence",
        "horizon model time_us");
  }

  @Override
  public boolean claims(JsonNode json) {
    return json.has("event");
  }

  @Override
  public void write(Intent intent, JsonLine json) {
    json.raw(",\"event\":").text(intent.event());
    json.raw(",\"side\":").text(intent.side());
    json.raw(",\"horizon\":").text(intent.horizon());
    json.raw(",\"activity\":").text(intent.activity());
  }

  @Override
  public Intent read(Head head, JsonNode json) {
    return new Intent(
        head.stream(),
        head.model(),
        head.timeMicros(),
        ResultCodec.text(json, "event"),
        ResultCodec.text(json, "side"),
        ResultCodec.text(json, "activity"),
        head.confidence(),
        json.has("horizon") ? ResultCodec.text(json, "horizon") : Intent.STRIDE);
  }
}
