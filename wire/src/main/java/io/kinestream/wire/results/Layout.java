package io.kinestream.wire.results;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one kind of record.
 *
 * @param own its fields, but for the measures', in the order of its table in SQL
 * @param measures the fields that follow from the measures' columns
 * @param clock the time that leads a row of a table, if the records have one
 * @param essentials the fields that every table shows
 * @param particulars the further fields of CSV, which would only crowd a terminal
 */
public record Layout(
    String description,
    List<Field> own,
    List<Field> measures,
    @Nullable Clock clock,
    List<String> essentials,
    List<String> particulars) {

  /** A field of microseconds, with its titles as a time in a printed table and in SQL. */
  public record Clock(String field, String title, String sqlName) {}

  /** Takes the names of the shown fields between spaces. */
  static Layout of(
      String description,
      List<Field> own,
      List<Field> measures,
      @Nullable Clock clock,
      String essentials,
      String particulars) {
    return new Layout(
        description,
        own,
        measures,
        clock,
        List.of(essentials.split(" ")),
        List.of(particulars.split(" ")));
  }

  /** The layout of a {@link Result}, whose own fields come between those that every result has. */
  static Layout ofResult(
      String description,
      List<Field> own,
      String confidence,
      List<Field> measures,
      String essentials,
      String particulars) {
    List<Field> fields =
        new ArrayList<>(
            Field.ofStream(
                "The time of the newest sample used, in microseconds on the stream's clock."));
    fields.addAll(own);
    fields.add(Field.of("confidence", FieldType.FRACTION, confidence));
    return of(
        description,
        List.copyOf(fields),
        measures,
        new Clock("time_us", "time", "time"),
        "subject session " + essentials,
        particulars);
  }

  /** Every field. */
  public List<Field> fields() {
    return Stream.concat(own.stream(), measures.stream()).toList();
  }
}
