package io.kinestream.wire.packets;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Reason;

/**
 * Bytes that are not a packet. It has no stack trace, because a faulty device can cause thousands a
 * second.
 */
final class BadPacket extends Exception {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  BadPacket(Reason reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
  }

  static BadPacket missing(String field) {
    return new BadPacket(Reason.MISSING_FIELD, "The packet has no " + field + ".");
  }

  static BadPacket invalid(String detail) {
    return new BadPacket(Reason.INVALID_FIELD, detail);
  }

  static BadPacket pastLimit(String detail) {
    return new BadPacket(Reason.TOO_LARGE, detail);
  }

  static BadPacket ragged(String detail) {
    return new BadPacket(Reason.RAGGED_ROWS, detail);
  }

  Reason reason() {
    return reason;
  }

  String detail() {
    return requireNonNull(getMessage());
  }
}
