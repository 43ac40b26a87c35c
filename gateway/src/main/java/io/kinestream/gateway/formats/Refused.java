package io.kinestream.gateway.formats;

import static java.util.Objects.requireNonNull;

/**
 * A request or message that is not taken. It has no stack trace, since a faulty device causes many.
 */
public final class Refused extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final String reason;

  /**
   * Makes a refusal.
   *
   * @param status the HTTP status
   * @param reason a fixed word for programs
   * @param detail a sentence for people
   */
  public Refused(int status, String reason, String detail) {
    super(detail, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  public static Refused missing(String field) {
    return new Refused(400, "missing_field", "The request has no " + field + ".");
  }

  public static Refused invalid(String detail) {
    return new Refused(400, "invalid_field", detail);
  }

  public static Refused tooLarge(String detail) {
    return new Refused(413, "too_large", detail);
  }

  static Refused malformed(String detail) {
    return new Refused(400, "malformed", detail);
  }

  public int status() {
    return status;
  }

  public String reason() {
    return reason;
  }

  public String detail() {
    return requireNonNull(getMessage());
  }
}
