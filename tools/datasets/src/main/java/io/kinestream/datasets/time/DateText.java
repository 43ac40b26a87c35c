package io.kinestream.datasets.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date and time as people and tools write them, taken apart.
 *
 * @param date the text of the date, without the time of day and the zone; empty if there is none
 * @param microOfDay the time of day
 * @param zone the text of the zone; empty if there is none
 */
record DateText(String date, long microOfDay, String zone) {
  private static final String TIME =
      "(?<h>\\d\\d?)[:.](?<m>\\d\\d)(?:[:.](?<s>\\d\\d)(?:[.,:](?<f>\\d+))?)?(?:\\h?(?<half>[ap])\\.?m\\.?(?![a-z]))?";
  private static final String MONTH =
      "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
  private static final String DAY = "\\d\\d?(?:st|nd|rd|th|\\.)?";
  private static final String DATE =
      "\\d{1,4}[-/.] ?\\d\\d?[-/.] ?\\d{1,4}\\.?|"
          + DAY
          + "[-/ ]?"
          + MONTH
          + "[-/ ,]*\\d{2,4}|\\d{4}[-/ ]"
          + MONTH
          + "[-/ ]\\d\\d?|"
          + MONTH
          + "[-/ ]+"
          + DAY
          + "(?:[-/ ,]+\\d{4})?";
  private static final Pattern SPELLED =
      Pattern.compile(
          WEEKDAY
              + "(?:(?<date>"
              + DATE
              + ")(?:[ T_,:@-]+| at ))?"
              + TIME
              + "(?<rest>(?:[-+ \\[(a-z].*)?)",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern COMPACT =
      Pattern.compile(
          "(?<date>(?:19|20)\\d\\d[01]\\d[0-3]\\d)[ T_-]?(?<h>[0-2]\\d):?(?<m>[0-5]\\d):?(?<s>[0-5]\\d)(?:[.,_:]?(?<f>\\d+))?(?<half>)(?<rest>(?:[-+ Z].*)?)");
  private static final Pattern ONLY_DATE =
      Pattern.compile(WEEKDAY + "(?:" + DATE + ")", Pattern.CASE_INSENSITIVE);

  /** C's asctime puts the year last, and some loggers the whole date. */
  private static final Pattern DATE_LAST =
      Pattern.compile("(?:^| )(\\d{4}|\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4})$");

  private static final Pattern OFFSET =
      Pattern.compile(
          "(?:UTC?|GMT)? ?([-+])(\\d\\d?)(?::?(\\d\\d))?(?:[ \\[(].*)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern WORD = Pattern.compile("\\d+|[a-zA-Z]{3,}");
  private static final int MAX_LENGTH = 100;

  /** The abbreviations that stand for one offset. CST and IST, for two, stand for several. */
  private static final Map<String, String> ABBREVIATIONS =
      Map.ofEntries(
          Map.entry("Z|UTC?|GMT|WET", "+00"),
          Map.entry("CET|MEZ|WEST|BST", "+01"),
          Map.entry("CEST|MESZ|EET|SAST", "+02"),
          Map.entry("EEST|MSK", "+03"),
          Map.entry("HKT|SGT|AWST", "+08"),
          Map.entry("JST|KST", "+09"),
          Map.entry("ACST", "+09:30"),
          Map.entry("AEST", "+10"),
          Map.entry("ACDT", "+10:30"),
          Map.entry("AEDT", "+11"),
          Map.entry("NZST", "+12"),
          Map.entry("NZDT", "+13"),
          Map.entry("EDT", "-04"),
          Map.entry("EST|CDT", "-05"),
          Map.entry("MDT", "-06"),
          Map.entry("MST|PDT", "-07"),
          Map.entry("PST|AKDT", "-08"),
          Map.entry("AKST", "-09"),
          Map.entry("HST", "-10"));

  /** The parts of a text, or null if it has no time of day. */
  static @Nullable DateText of(String text) {
    if (text.length() > MAX_LENGTH) {
      return null;
    }
    Matcher found = COMPACT.matcher(text);
    if (!found.matches() && !found.usePattern(SPELLED).matches()) {
      return null;
    }
    String date = Objects.requireNonNullElse(found.group("date"), "");
    String rest = found.group("rest").strip();
    Matcher last = DATE_LAST.matcher(rest);
    if (last.find()) {
      date = (date + " " + last.group(1)).strip();
      rest = rest.substring(0, last.start()).strip();
    }
    int hour = Integer.parseInt(found.group("h"));
    int minute = Integer.parseInt(found.group("m"));
    int second = found.group("s") == null ? 0 : Integer.parseInt(found.group("s"));
    String half = Objects.requireNonNullElse(found.group("half"), "");
    if (!half.isEmpty() && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    if (hour > 23 || minute > 59 || second > 59 || (date.isEmpty() && !text.contains(":"))) {
      return null;
    }
    return new DateText(
        date,
        (3600L * hour + 60L * minute + second) * 1_000_000 + Dates.fraction(found.group("f")),
        rest);
  }

  static boolean isOnlyADate(String text) {
    return text.length() <= MAX_LENGTH && ONLY_DATE.matcher(text).matches();
  }

  static int fullYear(int year) {
    return year >= 100 ? year : year < 70 ? 2000 + year : 1900 + year;
  }

  /**
   * The date.
   *
   * @param order asked only if the text leaves the order open
   * @throws DateTimeException if there is no such date
   */
  LocalDate day(Supplier<DateOrder> order) {
    if (date.matches("\\d{8}")) {
      return LocalDate.parse(date, DateTimeFormatter.BASIC_ISO_DATE);
    }
    Matcher numbers = DateOrder.NUMBERS.matcher(date);
    if (numbers.lookingAt()) {
      return Optional.ofNullable(order.get().read(numbers))
          .orElseThrow(() -> new DateTimeException(date));
    }
    List<String> words = WORD.matcher(date).results().map(MatchResult::group).toList();
    List<Integer> digits =
        words.stream()
            .filter(word -> Character.isDigit(word.charAt(0)))
            .map(Integer::valueOf)
            .toList();
    if (words.size() != 3) {
      throw new DateTimeException(date);
    }
    if (digits.size() == 3) {
      return LocalDate.of(digits.get(0), digits.get(1), digits.get(2));
    }
    String name =
        words
            .get(Character.isDigit(date.charAt(0)) ? 1 : 0)
            .substring(0, 3)
            .toUpperCase(Locale.ROOT);
    Month month =
        Arrays.stream(Month.values())
            .filter(each -> each.name().startsWith(name))
            .findFirst()
            .orElseThrow(() -> new DateTimeException(date));
    boolean yearFirst = words.get(0).matches("\\d{4}");
    return LocalDate.of(
        fullYear(digits.get(yearFirst ? 0 : 1)), month, digits.get(yearFirst ? 1 : 0));
  }

  /** The zone, or null if the text names none or could mean several. */
  @Nullable ZoneId zoneId() {
    Matcher offset = OFFSET.matcher(zone);
    if (offset.matches()) {
      return ZoneOffset.of(
          offset.group(1)
              + (offset.group(2).length() == 1 ? "0" : "")
              + offset.group(2)
              + Objects.requireNonNullElse(offset.group(3), ""));
    }
    String name = zone.replaceAll("^[\\[(]|[\\])]$|(?<=^Z)\\[.*", "");
    if (name.contains("/") && ZoneId.getAvailableZoneIds().contains(name)) {
      return ZoneId.of(name);
    }
    return ABBREVIATIONS.entrySet().stream()
        .filter(known -> name.toUpperCase(Locale.ROOT).matches(known.getKey()))
        .<ZoneId>map(known -> ZoneOffset.of(known.getValue()))
        .findFirst()
        .orElse(null);
  }
}
