package io.kinestream.models;

import static java.util.Objects.requireNonNull;

/**
 * One wearer's stream, which has its own clock and its own state.
 *
 * @param session empty if the device names none
 */
public record StreamId(String subject, String session) {
  public StreamId {
    requireNonNull(session, "session");
    if (subject.isEmpty()) {
      throw new InputException("The subject is empty.");
    }
  }
}
