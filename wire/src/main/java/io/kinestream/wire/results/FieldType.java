package io.kinestream.wire.results;

/**
 * What a field holds.
 *
 * @param sql its type in Flink SQL
 * @param schema the members of its JSON Schema, with apostrophes for quotes
 */
public record FieldType(String sql, String schema) {
  static final FieldType TEXT = new FieldType("STRING", "'type':'string'");
  static final FieldType NAME = TEXT.and("'minLength':1");
  static final FieldType WORDS =
      new FieldType("ARRAY<STRING>", "'type':'array','minItems':1,'items':{'type':'string'}");
  static final FieldType FLAG = new FieldType("BOOLEAN", "'type':'boolean'");

  /** Microseconds. */
  static final FieldType TIME = new FieldType("BIGINT", "'type':'integer'");

  static final FieldType COUNT = longFrom(0);
  static final FieldType AMOUNT = new FieldType("DOUBLE", "'type':'number','minimum':0");
  static final FieldType FRACTION = AMOUNT.and("'maximum':1");
  static final FieldType SECONDS_BY_NAME =
      new FieldType(
          "MAP<STRING, DOUBLE>",
          "'type':'object','additionalProperties':{'type':'number','exclusiveMinimum':0}");

  static final FieldType FRACTIONS_BY_NAME =
      new FieldType(
          "MAP<STRING, DOUBLE>",
          "'type':'object','additionalProperties':{'type':'number','minimum':0,'maximum':1}");

  static FieldType intFrom(int least) {
    return new FieldType("INT", longFrom(least).schema);
  }

  static FieldType longFrom(int least) {
    return new FieldType("BIGINT", "'type':'integer','minimum':" + least);
  }

  static FieldType oneOf(String... words) {
    return TEXT.and("'enum':['" + String.join("','", words) + "']");
  }

  static FieldType matching(String pattern) {
    return TEXT.and("'pattern':'" + pattern + "'");
  }

  private FieldType and(String member) {
    return new FieldType(sql, schema + "," + member);
  }
}
