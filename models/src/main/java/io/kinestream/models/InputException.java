package io.kinestream.models;

/** Wrong usage or input. The message names the cause and the place, and is fit to show as it is. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
