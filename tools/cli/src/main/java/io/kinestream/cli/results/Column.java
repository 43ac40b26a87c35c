package io.kinestream.cli.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A column of a table or of CSV, and how to find its value in a record. */
record Column(String title, Function<JsonNode, JsonNode> value) {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT);

  static List<Column> fields(String... names) {
    return Arrays.stream(names).map(name -> new Column(name, json -> json.path(name))).toList();
  }

  /** A field of microseconds, as a date and time that both people and spreadsheets read. */
  static Column clock(String title, String field, ZoneId zone) {
    return new Column(
        title,
        json ->
            json.path(field).isNumber()
                ? TextNode.valueOf(
                    CLOCK.format(
                        Instant.EPOCH
                            .plus(json.path(field).longValue(), ChronoUnit.MICROS)
                            .atZone(zone)))
                : json.path(field));
  }

  /** A value on one line; a list or a map has its parts between commas. */
  static String text(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(Column::text).collect(Collectors.joining(", "));
    }
    if (value.isObject()) {
      return value
          .propertyStream()
          .map(part -> part.getKey() + " " + text(part.getValue()))
          .collect(Collectors.joining(", "));
    }
    return value.isNull() ? "" : value.asText();
  }

  /** A column of seconds for each activity that occurs, so that a spreadsheet can add them up. */
  static List<Column> activitySeconds(List<JsonNode> summaries) {
    return summaries.stream()
        .flatMap(summary -> summary.path("activity_s").propertyStream().map(Map.Entry::getKey))
        .distinct()
        .sorted()
        .map(
            activity ->
                new Column(
                    activity + " (s)",
                    summary ->
                        summary.path("activity_s").has(activity)
                            ? summary.path("activity_s").path(activity)
                            : IntNode.valueOf(0)))
        .toList();
  }
}
