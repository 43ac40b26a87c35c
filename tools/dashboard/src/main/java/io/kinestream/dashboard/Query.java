package io.kinestream.dashboard;

import io.kinestream.models.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jetty.util.UrlEncoded;

/**
 * The part of the fleet that a page asks for.
 *
 * @param search what a subject's name must contain, in lower case
 * @param model the id of the model that subjects must be on; empty for any
 * @param status {@code all}, {@code live} or {@code silent}
 * @param label the number of the activity that subjects must be in; 0 for any
 * @param sort {@code name}, {@code confidence} or {@code silence}
 * @param seconds the length of the timelines
 */
record Query(
    String search, String model, String status, int label, String sort, int page, int seconds) {
  static final int PAGE_ROWS = 25;
  private static final int MAX_CHARACTERS = 4096;

  /** Reads a URL's query, and throws InputException if it makes no sense. */
  static Query parse(String raw) {
    if (raw.length() > MAX_CHARACTERS) {
      throw new InputException("The query is longer than " + MAX_CHARACTERS + " characters.");
    }
    Map<String, String> given = new HashMap<>();
    try {
      UrlEncoded.decodeUtf8To(raw, 0, raw.length(), given::put, false, true, true);
    } catch (IllegalArgumentException e) {
      throw new InputException("The query has a broken percent escape.", e);
    }
    return new Query(
        given.getOrDefault("search", "").toLowerCase(Locale.ROOT),
        given.getOrDefault("model", ""),
        word(given, "status", List.of("all", "live", "silent")),
        number(given, "label", 0, 0, Fleet.MAX_LABELS),
        word(given, "sort", List.of("name", "confidence", "silence")),
        number(given, "page", 0, 0, 1_000_000),
        number(given, "seconds", 60, 1, (int) (Track.SPAN_MICROS / 1_000_000)));
  }

  private static String word(Map<String, String> given, String name, List<String> choices) {
    String word = given.getOrDefault(name, choices.get(0));
    if (!choices.contains(word)) {
      throw new InputException(name + " must be one of " + String.join(", ", choices) + ".");
    }
    return word;
  }

  private static int number(
      Map<String, String> given, String name, int usual, int least, int most) {
    String text = given.getOrDefault(name, Integer.toString(usual));
    int value = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
    if (value < least || value > most) {
      throw new InputException(
          name + " must be a whole number from " + least + " to " + most + ".");
    }
    return value;
  }
}
