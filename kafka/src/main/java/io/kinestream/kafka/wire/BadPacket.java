package io.kinestream.kafka.wire;

import static java.util.Objects.requireNonNull;

/**
 * Bytes that are not a packet. It has no stack trace, because a faulty device can cause thousands a
 * second.
 */
final class BadPacket extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;

  BadPacket(String reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
  }

  static BadPacket missing(String field) {
    return new BadPacket("missing_field", "The packet has no " + field + ".");
  }

  static BadPacket invalid(String detail) {
    return new BadPacket("invalid_field", detail);
  }

  static BadPacket pastLimit(String detail) {
    return new BadPacket("too_large", detail);
  }

  static BadPacket ragged(String detail) {
    return new BadPacket("ragged_rows", detail);
  }

  String reason() {
    return reason;
  }

  String detail() {
    return requireNonNull(getMessage());
  }
}
