package io.kinestream.cli.common;

import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps users' text from steering the terminal. */
public final class TerminalText {
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

  private TerminalText() {}

  /** The text on one line, with each control character written as its code. */
  public static String plain(String text) {
    return CONTROL
        .matcher(text)
        .replaceAll(control -> "\\\\u" + HexFormat.of().toHexDigits(control.group().charAt(0)));
  }

  /** As {@link #plain}, for a message whose line breaks are meant. */
  public static String lines(String message) {
    return message
        .lines()
        .map(TerminalText::plain)
        .collect(Collectors.joining(System.lineSeparator()));
  }
}
