package io.kinestream.gateway.access;

import io.kinestream.gateway.formats.Refused;
import io.kinestream.models.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Whose token a request bears.
 *
 * @param subject a device's own subject, or null for the operator, who may act for any
 */
public record Caller(@Nullable String subject) {
  public static final Caller OPERATOR = new Caller(null);

  public boolean isOperator() {
    return subject == null;
  }

  /** Refuses a device that writes or reads another's subject. */
  public void requireSubject(String wanted) {
    if (subject != null && !subject.equals(wanted)) {
      throw new Refused(
          Reason.FORBIDDEN, "This token is good only for the subject \"" + subject + "\".");
    }
  }

  public void requireOperator() {
    if (subject != null) {
      throw new Refused(Reason.FORBIDDEN, "Only the operator's token is good for this.");
    }
  }
}
