package io.kinestream.datasets.csv;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names that a leading apostrophe protects from spreadsheets and from our own tidying, as our CSV
 * writers give them. After it, a backslash, a u and four hex digits stand for a UTF-16 unit.
 */
public final class ExactText {
  private static final Pattern ESCAPE = Pattern.compile("\\\\u(\\p{XDigit}{4})");
  private static final Pattern FORMULA =
      Pattern.compile("'[\\p{Z}\\p{Cf}\"]*+[-=+@\\uFF0B\\uFF0D\\uFF1D\\uFF20]");

  private ExactText() {}

  /** A subject, session or label. One that merely begins with an apostrophe keeps it. */
  static String name(String cell) {
    return cell.startsWith("'")
            && (FORMULA.matcher(cell).lookingAt() || ESCAPE.matcher(cell).find())
        ? unescape(cell.substring(1))
        : cell;
  }

  /** Whether a header cell names a channel exactly. One in single quotation marks does not. */
  public static boolean isChannel(String title) {
    return title.startsWith("'") && (title.length() == 1 || !title.endsWith("'"));
  }

  public static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    String.valueOf((char) HexFormat.fromHexDigits(found.group(1)))));
  }
}
