package io.kinestream.wire.results;

import java.util.List;

/** The fields that a rejection writes. */
final class RejectedFields {
  static final Layout LAYOUT =
      Layout.of(
          "A record that a job could not use.",
          List.of(
              Field.of("reason", FieldType.matching("^[a-z_]+$"), "A fixed word, such as late."),
              Field.of("detail", FieldType.TEXT, "A sentence for people. Its wording may change."),
              Field.of(
                  "subject",
                  FieldType.TEXT,
                  "The packet's subject, or else the record's key, or else empty."),
              Field.of(
                  "topic",
                  FieldType.TEXT,
                  "The record's topic; empty if no one record is at fault."),
              Field.of("partition", FieldType.intFrom(-1), "Its partition, or -1."),
              Field.of("offset", FieldType.longFrom(-1), "Its offset, or -1."),
              Field.of(
                  "payload",
                  new FieldType("STRING", "'type':['string','null']"),
                  "Its value, cut to 128 KiB; null if it had none. A packet that its stream refused is given as JSON."),
              Field.of(
                  "payload_encoding",
                  FieldType.oneOf("utf-8", "base64"),
                  "How payload is written."),
              Field.of("payload_bytes", FieldType.intFrom(0), "The length of the whole value.")),
          List.of(),
          null,
          "subject reason topic partition offset detail",
          "payload");

  private RejectedFields() {}
}
