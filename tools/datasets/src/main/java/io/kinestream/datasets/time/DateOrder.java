package io.kinestream.datasets.time;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.models.InputException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The order of day, month and year in a date of three numbers that does not start with its year.
 */
public enum DateOrder {
  DAY_FIRST(2, 1, 0, "dd/MM/yyyy"),
  MONTH_FIRST(2, 0, 1, "MM/dd/yyyy"),
  YEAR_FIRST(0, 1, 2, "yy/MM/dd");

  static final Pattern NUMBERS =
      Pattern.compile("(\\d\\d?)[-/.] ?(\\d\\d?)[-/.] ?(\\d{4}|\\d\\d)(?!\\d)");

  private final int year;
  private final int month;
  private final int day;
  private final String pattern;

  DateOrder(int year, int month, int day, String pattern) {
    this.year = year;
    this.month = month;
    this.day = day;
    this.pattern = pattern;
  }

  /** The date that matched {@link #NUMBERS}, or null if there is none in this order. */
  @Nullable LocalDate read(Matcher numbers) {
    int y = DateText.fullYear(Integer.parseInt(numbers.group(year + 1)));
    int m = Integer.parseInt(numbers.group(month + 1));
    int d = Integer.parseInt(numbers.group(day + 1));
    boolean valid =
        numbers.group(year + 1).length() > 1
            && m >= 1
            && m <= 12
            && YearMonth.of(y, m).isValidDay(d);
    return valid ? LocalDate.of(y, m, d) : null;
  }

  /**
   * Reads a column until only one order fits: the others give a date that does not exist, or, if
   * the rows are consecutive samples, leap where this one moves on by a day.
   *
   * @param advance moves to the next row of data, if there is one
   * @throws InputException if orders that give different dates fit the whole column
   */
  public static DateOrder of(
      Supplier<CsvTokenizer> table,
      Predicate<CsvTokenizer> advance,
      int column,
      boolean consecutive,
      Reading reading) {
    Set<DateOrder> fitting = EnumSet.allOf(DateOrder.class);
    Matcher before = null;
    String doubt = null;
    try (CsvTokenizer rows = table.get()) {
      while (fitting.size() > 1 && advance.test(rows)) {
        Matcher date = NUMBERS.matcher(rows.roughText(column));
        if (!date.find()
            || (before != null && date.group().equals(before.group()))
            || fitting.stream().allMatch(order -> order.read(date) == null)) {
          continue;
        }
        fitting.removeIf(order -> order.read(date) == null);
        Matcher last = before;
        if (consecutive
            && last != null
            && fitting.stream().anyMatch(order -> order.isNextDay(last, date))) {
          fitting.removeIf(order -> !order.isNextDay(last, date));
        }
        if (doubt == null
            && fitting.stream().map(order -> order.read(date)).distinct().count() > 1) {
          doubt = rows.place() + ": the date " + NameMatching.quoted(date.group());
        }
        before = date;
      }
    }
    if (fitting.size() > 1 && doubt != null) {
      throw new InputException(
          doubt
              + " could be "
              + fitting.stream().map(order -> order.pattern).collect(Collectors.joining(" or "))
              + ", and no later row tells which. Say how the times are written, as in --time-format \"dd/MM/yyyy HH:mm:ss.SSS\".");
    }
    DateOrder order = fitting.iterator().next();
    reading.warn("Dates were read as " + order.pattern + ", since no other reading fits them.");
    return order;
  }

  private boolean isNextDay(Matcher before, Matcher after) {
    return requireNonNull(read(before)).plusDays(1).equals(read(after));
  }
}
