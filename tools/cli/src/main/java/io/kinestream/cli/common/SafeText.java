package io.kinestream.cli.common;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes users' text inert in a terminal and in a spreadsheet. */
public final class SafeText {
  /** Control characters, line separators, overrides of direction and halves of surrogate pairs. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\p{Cs}\\u202A-\\u202E\\u2066-\\u2069]");

  /**
   * Where a formula could begin: at the start, or after a semicolon, on which many locales split.
   */
  private static final Pattern FORMULA =
      Pattern.compile("(^|;)(?=[\\p{Z}\\p{Cf}\"]*+[-=+@\\uFF0B\\uFF0D\\uFF1D\\uFF20])");

  private SafeText() {}

  /** Spells out unsafe characters as JSON does, so compact JSON keeps its meaning. */
  public static String visible(String text) {
    return UNSAFE
        .matcher(text)
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
  }

  /** As {@link #visible}, for a message whose line breaks are meant. */
  public static String lines(String message) {
    return message
        .lines()
        .map(SafeText::visible)
        .collect(Collectors.joining(System.lineSeparator()));
  }

  /** A quoted CSV cell, with an apostrophe before whatever a spreadsheet would calculate. */
  public static String cell(String text) {
    return '"' + FORMULA.matcher(visible(text)).replaceAll("$1'").replace("\"", "\"\"") + '"';
  }
}
