package io.kinestream.wire.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;

/** The JSON of one kind of result, without the fields that every result has. */
interface ResultCodec<R extends Result> {
  /** The values of the fields that every result has. */
  record Head(StreamId stream, String model, long timeMicros, double confidence) {}

  Class<R> type();

  Layout layout();

  /** Whether a record that no later kind has claimed is of this kind. */
  boolean claims(JsonNode json);

  void write(R result, JsonLine json);

  R read(Head head, JsonNode json);

  static String text(JsonNode json, String field) {
    if (!json.path(field).isTextual()) {
      throw new InputException("The result has no text in " + field + ".");
    }
    return json.path(field).asText();
  }

  static JsonNode number(JsonNode json, String field) {
    if (!json.path(field).isNumber()) {
      throw new InputException("The result has no number in " + field + ".");
    }
    return json.path(field);
  }
}
