package io.kinestream.datasets.time;

import io.kinestream.datasets.names.NameMatching;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A date that a Windows program wrote in its user's format and language. */
public final class WindowsDate {
  private static final Pattern FIELD = Pattern.compile("(?<!d)dd?(?!d)|M+|y+");
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final Pattern WORD = Pattern.compile("\\d+|[\\p{L}\\p{M}\\uFFFD]+");

  private WindowsDate() {}

  /**
   * Reads a date in a format such as {@code dd-MMM-yy}. A year of two digits is from 2000 on.
   *
   * @throws DateTimeException if it does not fit
   */
  public static LocalDate parse(String text, String format) {
    List<String> order = all(FIELD, format).stream().map(field -> field.substring(0, 1)).toList();
    List<String> parts = all(format.contains("MMM") ? WORD : NUMBER, text);
    if (order.size() != 3 || !order.containsAll(List.of("d", "M", "y")) || parts.size() < 3) {
      throw new DateTimeException("It needs a day, a month and a year");
    }
    String year = parts.get(order.indexOf("y"));
    String month = parts.get(order.indexOf("M"));
    String day = parts.get(order.indexOf("d"));
    if (!year.matches("\\d\\d|\\d{4}") || !day.matches("\\d\\d?")) {
      throw new DateTimeException("The day or the year is out of place");
    }
    return LocalDate.of(
        Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0),
        month.matches("\\d\\d?") ? Month.of(Integer.parseInt(month)) : month(month),
        Integer.parseInt(day));
  }

  private static List<String> all(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group).toList();
  }

  /** An English name, or else one that means the same month in every language that has it. */
  private static Month month(String name) {
    List<Month> months = months(name, List.of(Locale.ENGLISH));
    if (months.isEmpty()) {
      months = months(name, List.of(Locale.getAvailableLocales()));
    }
    if (months.size() != 1) {
      throw new DateTimeException(
          NameMatching.quoted(name)
              + (months.isEmpty() ? " is no month's name" : " is another month in each language")
              + ". Write the date with the month's number");
    }
    return months.get(0);
  }

  private static List<Month> months(String name, List<Locale> languages) {
    return Arrays.stream(Month.values())
        .filter(month -> languages.stream().anyMatch(language -> isCalled(month, language, name)))
        .toList();
  }

  private static boolean isCalled(Month month, Locale language, String name) {
    return Stream.of(
            TextStyle.SHORT, TextStyle.SHORT_STANDALONE, TextStyle.FULL, TextStyle.FULL_STANDALONE)
        .anyMatch(
            style -> month.getDisplayName(style, language).replace(".", "").equalsIgnoreCase(name));
  }
}
