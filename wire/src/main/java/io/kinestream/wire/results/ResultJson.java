package io.kinestream.wire.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.wire.packets.PacketLimits;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Results as flat JSON objects, the same in topics and in files. */
public final class ResultJson {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MAX_BYTES = 16 << 10;

  /** Room for the most labels that a model has, with the longest names. */
  private static final int MAX_BYTES_WITH_PROBABILITIES = 512 << 10;

  private static final int MAX_WORDS = 16;

  /** The years 1 to 9999, inside which calendar arithmetic cannot overflow. */
  private static final long FIRST_MICROS = -62_135_596_800_000_000L;

  private static final long END_MICROS = 253_402_300_800_000_000L;

  private ResultJson() {}

  /** One line of UTF-8, without its line end. Confidence is rounded to six decimals. */
  public static byte[] write(Result result) {
    JsonLine json = new JsonLine();
    json.raw("{\"subject\":").text(result.stream().subject());
    json.raw(",\"session\":").text(result.stream().session());
    json.raw(",\"model\":").text(result.model());
    json.raw(",\"time_us\":").number(result.timeMicros());
    writeOwn(ResultKind.of(result.kind()).codec(), result, json);
    // Whole-number arithmetic, because printing a double costs more than the rest of the record.
    json.raw(",\"confidence\":").decimal(Math.round(result.confidence() * 1e6), 1_000_000);
    return json.raw("}").toBytes();
  }

  private static <R extends Result> void writeOwn(
      ResultCodec<R> codec, Result result, JsonLine json) {
    codec.write(codec.type().cast(result), json);
  }

  /**
   * Reads a result of any kind that we wrote ourselves.
   *
   * @throws InputException if the bytes are none
   */
  public static Result read(byte[] bytes) {
    return read(parse(bytes));
  }

  /**
   * Reads a record of a result topic. Anyone may write there, so it is held to the limits.
   *
   * @throws InputException if it holds no result, or one past the limits
   */
  public static Result readChecked(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new InputException("The record has no value.");
    }
    if (bytes.length > MAX_BYTES) {
      boolean hasProbabilities =
          new String(bytes, 0, MAX_BYTES, UTF_8)
              .contains("\"" + ActivityJson.PROBABILITIES + "\":{");
      int limit = hasProbabilities ? MAX_BYTES_WITH_PROBABILITIES : MAX_BYTES;
      if (bytes.length > limit) {
        throw new InputException("A result has at most " + limit + " bytes.");
      }
    }
    JsonNode json = parse(bytes);
    Result result = read(json);
    if (result.timeMicros() < FIRST_MICROS || result.timeMicros() >= END_MICROS) {
      throw new InputException("time_us is outside the years 1 to 9999.");
    }
    if (result.confidence() < 0 || result.confidence() > 1) {
      throw new InputException("confidence is outside 0 to 1.");
    }
    for (Field field : ResultKind.of(result.kind()).layout().own()) {
      check(field, json.path(field.name()));
    }
    if (result instanceof Activity activity) {
      MeasureJson.check(activity.measures());
    }
    return result;
  }

  private static JsonNode parse(byte[] bytes) {
    try {
      return JSON.readTree(bytes);
    } catch (IOException e) {
      throw new InputException("The record is not JSON.", e);
    }
  }

  private static Result read(JsonNode json) {
    ResultCodec.Head head =
        new ResultCodec.Head(
            new StreamId(ResultCodec.text(json, "subject"), json.path("session").asText("")),
            ResultCodec.text(json, "model"),
            ResultCodec.number(json, "time_us").longValue(),
            ResultCodec.number(json, "confidence").doubleValue());
    // A later kind may have an earlier one's fields, as an intent has an activity.
    for (int kind = ResultKind.RECOGNISED.size() - 1; kind >= 0; kind--) {
      ResultCodec<?> codec = ResultKind.RECOGNISED.get(kind).codec();
      if (codec.claims(json)) {
        return codec.read(head, json);
      }
    }
    throw new InputException("The record has the fields of none of " + ResultKind.RECOGNISED + ".");
  }

  private static void check(Field field, JsonNode value) {
    if (field.type().equals(FieldType.NAME) && value.asText().isEmpty()) {
      throw new InputException(field.name() + " is empty.");
    }
    if (value.size() > MAX_WORDS && !field.type().equals(FieldType.FRACTIONS_BY_NAME)) {
      throw new InputException(field.name() + " has more than " + MAX_WORDS + " flags.");
    }
    requireShort(value);
    value.forEach(ResultJson::requireShort);
  }

  private static void requireShort(JsonNode name) {
    if (name.isTextual() && name.textValue().length() > PacketLimits.MAX_NAME_CHARS) {
      throw new InputException(
          "A name has more than " + PacketLimits.MAX_NAME_CHARS + " characters.");
    }
  }
}
