package io.kinestream.evaluation.plan;

import io.kinestream.models.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the durations in an evaluation's options. */
public final class Durations {
  private static final Pattern DURATION = Pattern.compile("([0-9]{1,6}(?:\\.[0-9]{1,6})?) ?(ms|s)");

  private Durations() {}

  /**
   * Reads text such as {@code 500ms}, or refuses it in a sentence whose subject is {@code what}.
   */
  public static long micros(String text, String what) {
    Matcher match = DURATION.matcher(text);
    if (!match.matches()) {
      throw new InputException(
          what + " must be a duration such as 500ms or 1.5s, not \"" + text + "\".");
    }
    return Math.round(
        Double.parseDouble(match.group(1)) * (match.group(2).equals("s") ? 1e6 : 1e3));
  }
}
