package io.kinestream.wire.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measure.Column;
import io.kinestream.models.measure.MeasureType;
import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.measures.Totals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The measures' columns as fields: their values in activities, and their totals further on. */
public final class MeasureJson {
  private MeasureJson() {}

  static List<Field> valueFields() {
    return MeasureCatalogue.COLUMNS.stream()
        .map(
            column ->
                Field.optional(
                    column.name(),
                    column.isFlag()
                        ? FieldType.FLAG
                        : column.decimals() == 0 ? FieldType.intFrom(0) : FieldType.AMOUNT,
                    column.meaning()
                        + (column.isFlag()
                            ? " Absent unless true."
                            : unitOf(column) + " Absent if it cannot be measured.")))
        .toList();
  }

  static List<Field> totalFields(List<Column> columns) {
    return columns.stream()
        .map(
            column ->
                Field.optional(
                    column.totalName(),
                    column.totalDecimals() == 0 ? FieldType.COUNT : FieldType.AMOUNT,
                    totalMeaning(column) + " Absent if no result measured it."))
        .toList();
  }

  private static String totalMeaning(Column column) {
    String results = " of the results' " + column.name();
    return switch (column.rule()) {
      case SUM -> "The sum" + results + "." + unitOf(column);
      case WORN_MEAN ->
          "The mean" + results + " while the device was worn, if it ever was." + unitOf(column);
      case MAXIMUM -> "The largest" + results + "." + unitOf(column);
      case RATE ->
          "The " + column.counted() + " a minute, over the time that they took, if there were any.";
      case WEAR -> "The seconds known by then not to have been worn.";
    };
  }

  private static String unitOf(Column column) {
    return column.unit().isEmpty() ? "" : " In " + column.unit() + ".";
  }

  static void writeValues(Map<String, Double> measures, JsonLine json) {
    for (Column column : MeasureCatalogue.COLUMNS) {
      Double value = measures.get(column.name());
      if (value == null || (column.isFlag() && value == 0)) {
        continue;
      }
      json.raw(",\"").raw(column.name()).raw(value < 0 ? "\":-" : "\":");
      long scale = Column.scale(column.decimals());
      long parts = Math.round((double) scale * Math.abs(value));
      if (column.isFlag()) {
        json.raw("true");
      } else if (scale == 1) {
        json.number(parts);
      } else {
        json.decimal(parts, scale);
      }
    }
  }

  /** Takes a measure only if all its numbers are there, since another writer may use one name. */
  static Map<String, Double> readValues(JsonNode json) {
    Map<String, Double> measures = new LinkedHashMap<>();
    for (MeasureType type : MeasureCatalogue.TYPES) {
      if (type.columns().stream().allMatch(column -> fits(column, json.path(column.name())))) {
        for (Column column : type.columns()) {
          JsonNode value = json.path(column.name());
          measures.put(
              column.name(),
              column.isFlag() ? (value.booleanValue() ? 1 : 0) : value.doubleValue());
        }
      }
    }
    return Collections.unmodifiableMap(measures);
  }

  private static boolean fits(Column column, JsonNode value) {
    return column.isFlag() || (column.decimals() == 0 ? value.isInt() : value.isNumber());
  }

  static void check(Map<String, Double> measures) {
    measures.forEach(
        (name, value) -> {
          if (!Column.admits(value)) {
            throw new InputException(name + " is outside 0 to " + Column.MAX_VALUE + ".");
          }
        });
  }

  /** Adds the columns that have a total. */
  public static void writeTotals(Totals totals, ObjectNode json) {
    for (Column column : MeasureCatalogue.COLUMNS) {
      total(totals, column).ifPresent(total -> json.put(column.totalName(), total));
    }
  }

  /** A column's total with the digits that records and tables give it. */
  public static Optional<BigDecimal> total(Totals totals, Column column) {
    OptionalDouble value = totals.value(column);
    if (value.isEmpty()) {
      return Optional.empty();
    }
    BigDecimal total = BigDecimal.valueOf(value.getAsDouble());
    return Optional.of(
        column.totalDecimals() == 0
            ? total.setScale(0, RoundingMode.UNNECESSARY)
            : withPoint(total));
  }

  /** Always with a decimal point, so that readers which guess types find one type in a column. */
  static BigDecimal withPoint(BigDecimal number) {
    BigDecimal shortest = number.stripTrailingZeros();
    return shortest.setScale(Math.max(1, shortest.scale()), RoundingMode.UNNECESSARY);
  }

  /** The fields of a summary that studies publish. */
  static List<Field> studyFields() {
    return Stream.concat(
            Stream.of(
                Field.optional(
                    StudyValues.CUT_POINTS,
                    FieldType.TEXT,
                    "Whose cut points make the bands, and their ENMO in mg. It and the fields after it are absent if nothing was measured, or a release up to 0.2.0 counted some of the time.")),
            StudyMeasure.ALL.stream()
                .map(
                    measure ->
                        Field.optional(
                            measure.field(),
                            measure.isWhole() ? FieldType.COUNT : FieldType.AMOUNT,
                            measure.meaning())))
        .toList();
  }

  static void writeStudy(StudyValues study, ObjectNode json) {
    if (!study.cutPoints().isEmpty()) {
      json.put(StudyValues.CUT_POINTS, study.cutPoints());
    }
    for (StudyMeasure measure : StudyMeasure.ALL) {
      study
          .value(measure)
          .ifPresent(
              value -> json.put(measure.field(), measure.isWhole() ? value : withPoint(value)));
    }
  }

  static StudyValues readStudy(JsonNode json) {
    String cutPoints = SummaryReader.name(json.path(StudyValues.CUT_POINTS).asText());
    Map<StudyMeasure, Long> millionths = new EnumMap<>(StudyMeasure.class);
    for (StudyMeasure measure : StudyMeasure.ALL) {
      JsonNode value = json.path(measure.field());
      if (value.isNumber()) {
        double amount = SummaryReader.atMost(SummaryReader.MAX_SECONDS, value);
        millionths.put(measure, Math.round(1e6 * (measure.isWhole() ? Math.rint(amount) : amount)));
      }
    }
    return cutPoints.isEmpty() ? StudyValues.NONE : new StudyValues(cutPoints, millionths);
  }
}
