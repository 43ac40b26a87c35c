package io.kinestream.models;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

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

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StreamId id && subject.equals(id.subject) && session.equals(id.session);
  }

  /** Written out because it picks a stream's key group, and so is part of the savepoint format. */
  @Override
  public int hashCode() {
    return 31 * subject.hashCode() + session.hashCode();
  }
}
