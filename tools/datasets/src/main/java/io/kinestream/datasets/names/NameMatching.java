package io.kinestream.datasets.names;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Compares names as people vary them, and shows them in messages. */
public final class NameMatching {
  private static final int MAX_SHOWN = 40;
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private NameMatching() {}

  /** The lower-case words of {@code SampleTime_ms} or {@code Sample time (ms)}. */
  public static List<String> words(String name) {
    return WORD_BREAK
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** A name without case, spaces or punctuation. */
  public static String plain(String name) {
    return String.join("", words(name));
  }

  /** A pattern that ignores case, in which each {@code *} is a group of any text. */
  public static Pattern glob(String text) {
    return Pattern.compile(
        Arrays.stream(text.strip().split("\\*", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining("(.*)")),
        Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** A file's text, shortened and without control characters. */
  public static String quoted(String text) {
    String shown = text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
  }

  public static String some(Collection<String> names) {
    String first =
        names.stream()
            .limit(MAX_SHOWN)
            .collect(Collectors.joining(", "))
            .replaceAll("\\p{Cc}", "?");
    return names.size() > MAX_SHOWN
        ? first + " and " + (names.size() - MAX_SHOWN) + " more"
        : first;
  }

  public static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
