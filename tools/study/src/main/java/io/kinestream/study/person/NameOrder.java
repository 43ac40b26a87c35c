package io.kinestream.study.person;

import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;

/** Orders names as people do, with P2 before P10. */
public final class NameOrder {
  private static final Pattern DIGITS = Pattern.compile("[0-9]+");

  public static final Comparator<String> NATURAL =
      Comparator.comparing(NameOrder::key, String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Comparator.naturalOrder());

  private NameOrder() {}

  /** Puts each number's length before it. */
  private static String key(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            digits -> {
              String number = digits.group().replaceFirst("^0+", "");
              return String.format(Locale.ROOT, "%04d", number.length()) + number;
            });
  }
}
