package io.kinestream.wire.results;

import java.util.List;

/**
 * One field of a record.
 *
 * @param required whether every record has it
 */
public record Field(String name, FieldType type, boolean required, String description) {
  static final Field SUBJECT =
      of(
          "subject",
          FieldType.NAME,
          "The wearer, spelled as in the packets. It is also the record's key.");

  static Field of(String name, FieldType type, String description) {
    return new Field(name, type, true, description);
  }

  static Field optional(String name, FieldType type, String description) {
    return new Field(name, type, false, description);
  }

  /** Whether its value fits one cell of a table. */
  public boolean isScalar() {
    return !type.sql().contains("<");
  }

  /** The fields that start a record of one stream. */
  static List<Field> ofStream(String timeMeaning) {
    return List.of(
        SUBJECT,
        of("session", FieldType.TEXT, "The session; empty if the device names none."),
        of("model", FieldType.TEXT, "The model: its recipe, then a digest of its file."),
        of("time_us", FieldType.TIME, timeMeaning));
  }
}
