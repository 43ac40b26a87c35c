package io.kinestream.evaluation.report;

import io.kinestream.evaluation.metrics.Figure;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Rounds and prints numbers that may be missing. */
public final class NumberText {
  static final String MISSING = "-";

  private NumberText() {}

  static @Nullable BigDecimal rounded(double value, int decimals) {
    return Double.isFinite(value)
        ? new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN)
        : null;
  }

  public static String text(double value, int decimals) {
    BigDecimal rounded = rounded(value, decimals);
    return rounded == null ? MISSING : rounded.toPlainString();
  }

  /** A figure for people, who need at most three decimals. */
  static String text(Figure figure, double value) {
    return text(value, Math.min(3, figure.decimals()));
  }

  public static String signed(double value) {
    return (value > 0 ? "+" : "") + text(value, 3);
  }

  public static String probability(double p) {
    return p < 0.001 ? "<0.001" : text(p, 3);
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
