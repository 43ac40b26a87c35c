package io.kinestream.evaluation.chart;

import java.util.regex.Pattern;

/** Makes text safe inside HTML and XML. */
public final class Markup {
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\\n]]");

  private Markup() {}

  /**
   * Text for an element's content or a quoted attribute. Characters that XML forbids are replaced.
   */
  public static String escape(String text) {
    return UNPRINTABLE
        .matcher(text)
        .replaceAll("\uFFFD")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
