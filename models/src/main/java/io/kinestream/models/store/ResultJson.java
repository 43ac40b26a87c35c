package io.kinestream.models.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Intent;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Results as flat JSON objects, the same in topics and in files. */
public final class ResultJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private ResultJson() {}

  /** One line of UTF-8, without its line end. Confidence is rounded to six decimals. */
  public static byte[] write(Result result) {
    JsonLine json = new JsonLine();
    json.raw("{\"subject\":").text(result.stream().subject());
    json.raw(",\"session\":").text(result.stream().session());
    json.raw(",\"model\":").text(result.model());
    json.raw(",\"time_us\":").number(result.timeMicros());
    if (result instanceof Activity activity) {
      activity(json, activity);
    } else if (result instanceof Transition transition) {
      json.raw(",\"from\":").text(transition.from());
      json.raw(",\"to\":").text(transition.to());
      json.raw(",\"onset_us\":").number(transition.onsetMicros());
    } else if (result instanceof Intent intent) {
      json.raw(",\"event\":").text(intent.event());
      json.raw(",\"side\":").text(intent.side());
      json.raw(",\"horizon\":").text(intent.horizon());
      json.raw(",\"activity\":").text(intent.activity());
    }
    // Whole-number arithmetic, because printing a double costs more than the rest of the record.
    json.raw(",\"confidence\":").decimal(Math.round(result.confidence() * 1e6), 1_000_000);
    return json.raw("}").toBytes();
  }

  /**
   * Reads any of the three kinds of result.
   *
   * @throws InputException if the bytes are none of them
   */
  public static Result read(byte[] bytes) {
    JsonNode json;
    try {
      json = JSON.readTree(bytes);
    } catch (IOException e) {
      throw new InputException("The record is not JSON.", e);
    }
    StreamId stream = new StreamId(textOf(json, "subject"), json.path("session").asText(""));
    String model = textOf(json, "model");
    long time = numberOf(json, "time_us").longValue();
    double confidence = numberOf(json, "confidence").doubleValue();
    if (json.has("from")) {
      long onset = numberOf(json, "onset_us").longValue();
      return new Transition(
          stream, model, time, textOf(json, "from"), textOf(json, "to"), onset, confidence);
    }
    String activity = textOf(json, "activity");
    if (json.has("event")) {
      return new Intent(
          stream,
          model,
          time,
          textOf(json, "event"),
          textOf(json, "side"),
          activity,
          confidence,
          json.has("horizon") ? textOf(json, "horizon") : Intent.STRIDE);
    }
    List<String> quality = json.path("quality").valueStream().map(JsonNode::asText).toList();
    return new Activity(
        stream,
        model,
        time,
        activity,
        confidence,
        json.path("unit").textValue(),
        quality,
        movement(json));
  }

  /** Null unless all three numbers are there, since another writer may use one of the names. */
  private static Activity.@Nullable Movement movement(JsonNode json) {
    if (!json.path("steps").isInt()
        || !json.path("cadence_spm").isNumber()
        || !json.path("enmo_mg").isNumber()) {
      return null;
    }
    return new Activity.Movement(
        json.path("steps").intValue(),
        json.path("cadence_spm").doubleValue(),
        json.path("enmo_mg").doubleValue(),
        json.path("motionless").booleanValue());
  }

  private static void activity(JsonLine json, Activity activity) {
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
    Activity.Movement movement = activity.movement();
    if (movement != null) {
      json.raw(",\"steps\":").number(movement.steps());
      tenths(json.raw(",\"cadence_spm\":"), movement.cadenceSpm());
      tenths(json.raw(",\"enmo_mg\":"), movement.enmoMg());
      json.raw(movement.motionless() ? ",\"motionless\":true" : "");
    }
  }

  private static void tenths(JsonLine json, double value) {
    long tenths = Math.round(10 * Math.abs(value));
    json.raw(value < 0 ? "-" : "").decimal(tenths, 10);
  }

  private static String textOf(JsonNode json, String field) {
    if (!json.path(field).isTextual()) {
      throw new InputException("The result has no text in " + field + ".");
    }
    return json.path(field).asText();
  }

  private static JsonNode numberOf(JsonNode json, String field) {
    if (!json.path(field).isNumber()) {
      throw new InputException("The result has no number in " + field + ".");
    }
    return json.path(field);
  }
}
