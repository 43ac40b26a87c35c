package io.kinestream.models.spi.plan;

import io.kinestream.models.InputException;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads durations as recipes and options write them: {@code 300ms}, {@code 1.5s} or {@code 2min}.
 */
public final class Durations {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s|min)");

  private Durations() {}

  /** The seconds in a text, or nothing if it is no duration. */
  public static OptionalDouble seconds(String text) {
    Matcher duration = DURATION.matcher(text);
    if (!duration.matches()) {
      return OptionalDouble.empty();
    }
    double amount = Double.parseDouble(duration.group(1));
    return OptionalDouble.of(
        switch (duration.group(2)) {
          case "ms" -> amount / 1000;
          case "min" -> amount * 60;
          default -> amount;
        });
  }

  /** Reads an option's value, or refuses it in a sentence whose subject is {@code what}. */
  public static long micros(String text, String what) {
    OptionalDouble seconds = seconds(text);
    if (seconds.isEmpty()) {
      throw new InputException(
          what + " must be a duration such as 500ms or 1.5s, not \"" + text + "\".");
    }
    return Math.round(seconds.getAsDouble() * 1e6);
  }
}
