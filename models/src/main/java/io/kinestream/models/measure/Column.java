package io.kinestream.models.measure;

/**
 * One number that a measure gives with each activity. Records, tables, schemas and pages all follow
 * from this declaration. Its name and its rule are part of the stored formats.
 *
 * @param name its field in records and tables, which should end in its unit
 * @param title its heading on a page
 * @param unit as a page writes it; empty for a count
 * @param decimals the decimals of its value in an activity
 * @param meaning a sentence on its value in an activity
 * @param counted for a rate, the name of the sum whose rate it is; otherwise empty
 * @param inBouts whether bouts add it up, as summaries always do
 */
public record Column(
    String name,
    String title,
    String unit,
    int decimals,
    String meaning,
    Rule rule,
    String counted,
    boolean inBouts) {

  /** A value lies between 0 and this. */
  public static final int MAX_VALUE = 100_000;

  /** How a column's values add up over a bout or a period. */
  public enum Rule {
    /** Their sum. */
    SUM,
    /** Their mean over the time in which the device was worn. */
    WORN_MEAN,
    /** The largest. */
    MAXIMUM,
    /** Each is a sum's rate a minute. The total is that sum over the time which it took. */
    RATE,
    /** Each is 1 while the device is motionless, or else 0. The total is the seconds not worn. */
    WEAR
  }

  public Column {
    if (!name.matches("[a-z][a-z0-9_]*") || decimals < 0 || decimals > 5) {
      throw new IllegalArgumentException(
          "The column " + name + " needs a name in snake case, and 0 to 5 decimals.");
    }
  }

  public static Column sum(String name, String title, String unit, int decimals, String meaning) {
    return new Column(name, title, unit, decimals, meaning, Rule.SUM, "", true);
  }

  public static Column wornMean(
      String name, String title, String unit, int decimals, String meaning) {
    return new Column(name, title, unit, decimals, meaning, Rule.WORN_MEAN, "", true);
  }

  public static Column maximum(
      String name, String title, String unit, int decimals, String meaning) {
    return new Column(name, title, unit, decimals, meaning, Rule.MAXIMUM, "", true);
  }

  /** The rate a minute of a sum of the same measure. */
  public static Column rate(
      Column sum, String name, String title, String unit, int decimals, String meaning) {
    return new Column(name, title, unit, decimals, meaning, Rule.RATE, sum.name, true);
  }

  /** The flag from which the time not worn is found. One measure alone has it. */
  public static Column wear(String name, String meaning) {
    return new Column(name, "Not worn", "s", 0, meaning, Rule.WEAR, "", true);
  }

  public Column notInBouts() {
    return new Column(name, title, unit, decimals, meaning, rule, counted, false);
  }

  /** Whether an activity's record has it as {@code true} or not at all, and not as a number. */
  public boolean isFlag() {
    return rule == Rule.WEAR;
  }

  /** The field of its total. */
  public String totalName() {
    return rule == Rule.WEAR ? "not_worn_s" : name;
  }

  /** The decimals of its total. A mean is known more finely than the values in it. */
  public int totalDecimals() {
    return switch (rule) {
      case SUM, MAXIMUM, RATE -> decimals;
      case WORN_MEAN -> decimals + 1;
      case WEAR -> 6;
    };
  }

  /** The title with the unit. */
  public String heading() {
    return unit.isEmpty() ? title : title + ", " + unit;
  }

  public static boolean admits(double value) {
    return value >= 0 && value <= MAX_VALUE;
  }

  /** Ten to the power of some decimals. */
  public static long scale(int decimals) {
    long scale = 1;
    for (int left = decimals; left > 0; left--) {
      scale *= 10;
    }
    return scale;
  }
}
