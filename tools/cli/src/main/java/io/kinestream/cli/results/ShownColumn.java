package io.kinestream.cli.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.wire.results.Field;
import io.kinestream.wire.results.Layout;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A column of a table or of CSV, and how to find its value in a record. */
record ShownColumn(String title, Function<JsonNode, JsonNode> value) {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT);

  /** A kind's own columns, with or without those that would only crowd a terminal. */
  static List<ShownColumn> of(Layout layout, boolean complete, ZoneId zone) {
    List<ShownColumn> columns = new ArrayList<>();
    Layout.Clock clock = layout.clock();
    if (clock != null) {
      columns.add(clock(clock.title(), clock.field(), zone));
    }
    columns.addAll(fields(layout.essentials()));
    columns.addAll(fields(complete ? layout.particulars() : List.of()));
    return columns;
  }

  /** A kind's measures, each of which is one value, with or without most of a study's. */
  static List<ShownColumn> measures(Layout layout, boolean complete) {
    List<String> crowding =
        StudyMeasure.ALL.stream()
            .filter(measure -> !complete && measure != StudyMeasure.MVPA_S)
            .map(StudyMeasure::field)
            .toList();
    return fields(
        layout.measures().stream()
            .filter(Field::isScalar)
            .map(Field::name)
            .filter(name -> !crowding.contains(name))
            .toList());
  }

  static List<ShownColumn> fields(List<String> names) {
    return names.stream().map(name -> new ShownColumn(name, json -> json.path(name))).toList();
  }

  /** A field of microseconds, as a date and time that both people and spreadsheets read. */
  private static ShownColumn clock(String title, String field, ZoneId zone) {
    return new ShownColumn(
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
      return value.valueStream().map(ShownColumn::text).collect(Collectors.joining(", "));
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
  static List<ShownColumn> activitySeconds(List<JsonNode> summaries) {
    return summaries.stream()
        .flatMap(summary -> summary.path("activity_s").propertyStream().map(Map.Entry::getKey))
        .distinct()
        .sorted()
        .map(
            activity ->
                new ShownColumn(
                    activity + " (s)",
                    summary ->
                        summary.path("activity_s").has(activity)
                            ? summary.path("activity_s").path(activity)
                            : IntNode.valueOf(0)))
        .toList();
  }
}
