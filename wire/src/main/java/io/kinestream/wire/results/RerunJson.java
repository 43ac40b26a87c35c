package io.kinestream.wire.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.ledger.Replacement;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Traits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The records of the reruns topic, which are a stored format. */
public final class RerunJson {
  /** So that a record with the longest names stays under Kafka's usual limit. */
  public static final int MAX_ITEMS = 100;

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int FORMAT = 1;
  private static final long MAX_SPAN_MICROS = Duration.ofDays(2).toNanos() / 1000;

  private RerunJson() {}

  public static byte[] write(Replacement replacement) {
    ObjectNode json =
        JSON.createObjectNode().put("format", FORMAT).put("subject", replacement.subject());
    replacement
        .spans()
        .forEach(
            span ->
                json.withArray("spans")
                    .add(span(span.session(), span.fromMicros(), span.toMicros())));
    replacement.stints().forEach(stint -> json.withArray("stints").add(tree(stint)));
    replacement.bouts().forEach(bout -> json.withArray("bouts").add(SummaryJson.tree(bout)));
    replacement
        .transitions()
        .forEach(
            each ->
                json.withArray("transitions")
                    .addRawValue(new RawValue(new String(ResultJson.write(each), UTF_8))));
    Replacement.End end = replacement.end();
    if (end != null) {
      json.putObject("end")
          .put("zone", end.day().zone().getId())
          .put("start_us", end.day().startMicros())
          .put("revision", end.revision());
    }
    return SummaryJson.bytes(json);
  }

  private static ObjectNode span(String session, long fromMicros, long toMicros) {
    return JSON.createObjectNode()
        .put("session", session)
        .put("start_us", fromMicros)
        .put("end_us", toMicros);
  }

  private static ObjectNode tree(Stint stint) {
    ByteArrayOutputStream totals = new ByteArrayOutputStream();
    ByteArrayOutputStream epochs = new ByteArrayOutputStream();
    try {
      stint.totals().write(new DataOutputStream(totals));
      stint.epochs().write(new DataOutputStream(epochs), stint.startMicros());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return span(stint.stream().session(), stint.startMicros(), stint.endMicros())
        .put("model", stint.model())
        .put("activity", stint.activity())
        .put("previous", stint.previous())
        .put("paused", stint.paused())
        .put("wear", stint.wear().name())
        .put("traits", stint.traits().bits())
        .put("totals", totals.toByteArray())
        .put("epochs", epochs.toByteArray());
  }

  /**
   * Reads a record. Anyone may write to the topic, so it is held to the limits.
   *
   * @throws InputException if it is none
   */
  public static Replacement read(byte @Nullable [] bytes) {
    try {
      JsonNode json = JSON.readTree(requireNonNullElse(bytes, new byte[0]));
      if (json.path("format").asInt() != FORMAT) {
        throw new InputException("The record is no rerun of format " + FORMAT + ".");
      }
      String subject = new StreamId(name(json, "subject"), "").subject();
      JsonNode end = json.path("end");
      return new Replacement(
          subject,
          list(json, "spans", RerunJson::spanOf),
          list(json, "stints", stint -> stintOf(subject, stint)),
          list(json, "bouts", SummaryReader::bout),
          list(
              json,
              "transitions",
              each -> (Transition) ResultJson.readChecked(each.toString().getBytes(UTF_8))),
          end.isMissingNode()
              ? null
              : new Replacement.End(
                  PeriodUnit.DAY.at(
                      SummaryReader.time(end, "start_us"), ZoneId.of(name(end, "zone"))),
                  Math.max(0, Math.min(1_000_000_000, end.path("revision").asInt()))));
    } catch (IOException
        | UncheckedIOException
        | IllegalArgumentException
        | DateTimeException
        | ClassCastException e) {
      throw new InputException("The record is no rerun.", e);
    }
  }

  private static <T> List<T> list(JsonNode json, String field, Function<JsonNode, T> reader) {
    if (json.path(field).size() > MAX_ITEMS) {
      throw new InputException("A rerun's record has at most " + MAX_ITEMS + " " + field + ".");
    }
    return json.path(field).valueStream().map(reader).toList();
  }

  private static Replacement.Span spanOf(JsonNode json) {
    long from = SummaryReader.time(json, "start_us");
    long to = SummaryReader.time(json, "end_us");
    if (to < from || to - from > MAX_SPAN_MICROS) {
      throw new InputException("A rerun's span lies within a day.");
    }
    return new Replacement.Span(name(json, "session"), from, to);
  }

  private static Stint stintOf(String subject, JsonNode json) {
    Replacement.Span span = spanOf(json);
    try {

      return new Stint(
          new StreamId(subject, span.session()),
          name(json, "model"),
          name(json, "activity"),
          span.fromMicros(),
          span.toMicros(),
          json.hasNonNull("previous") ? name(json, "previous") : null,
          json.path("paused").booleanValue(),
          Totals.read(binary(json, "totals")),
          Epochs.read(binary(json, "epochs"), span.fromMicros()),
          Wear.valueOf(name(json, "wear")),
          Traits.ofBits(json.path("traits").intValue()),
          false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static DataInput binary(JsonNode json, String field) {
    return new DataInputStream(
        new ByteArrayInputStream(Base64.getDecoder().decode(ResultCodec.text(json, field))));
  }

  private static String name(JsonNode json, String field) {
    return SummaryReader.name(ResultCodec.text(json, field));
  }
}
