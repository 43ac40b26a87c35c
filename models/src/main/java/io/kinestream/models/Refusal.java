package io.kinestream.models;

/**
 * A well-formed packet that its stream could not use.
 *
 * @param reason a fixed word, such as {@code late}
 * @param detail a sentence for people
 */
public record Refusal(Packet packet, String reason, String detail) {}
