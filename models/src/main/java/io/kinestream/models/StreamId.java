package io.kinestream.models;

import static java.util.Objects.requireNonNull;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One wearer's stream, which has its own clock and its own state.
 *
 * @param session empty if the device names none
 */
public record StreamId(String subject, String session) {
  private static final Pattern REPLAY_SUFFIX = Pattern.compile("~[0-9a-f]{8}$");

  public StreamId {
    requireNonNull(session, "session");
    if (subject.isEmpty()) {
      throw new InputException("The subject is empty.");
    }
  }

  /** The session without the suffix that a replay gives it. */
  public String recordedSession() {
    return REPLAY_SUFFIX.matcher(session).replaceFirst("");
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
