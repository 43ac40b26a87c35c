package io.kinestream.models;

/**
 * A well-formed packet that its stream could not use.
 *
 * @param detail a sentence for people
 */
public record Refusal(Packet packet, Reason cause, String detail) {
  /** The cause's fixed word, such as {@code late}. */
  public String reason() {
    return cause.word();
  }
}
