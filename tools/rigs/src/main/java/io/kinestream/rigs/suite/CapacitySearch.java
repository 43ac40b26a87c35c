package io.kinestream.rigs.suite;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/** Finds the largest fleet that is held, by doubling and then by halving the doubt. */
final class CapacitySearch {
  /**
   * The search ends when the smallest fleet that failed is at most this many times the largest
   * held.
   */
  private static final double PRECISION = 1.06;

  private static final int MAX_WEARERS = 1_000_000;

  private CapacitySearch() {}

  /**
   * The largest fleet that passed a trial, or 0. A first failure is tried once more, since a single
   * stall of the machine can fail a trial, and would halve the answer.
   *
   * @param hasTime asked before every trial but the first
   */
  static int largest(int first, IntPredicate holds, BooleanSupplier hasTime) {
    int held = 0;
    int failed = Integer.MAX_VALUE;
    int next = first;
    do {
      boolean firstFailure = failed == Integer.MAX_VALUE;
      if (holds.test(next) || (firstFailure && hasTime.getAsBoolean() && holds.test(next))) {
        held = next;
      } else {
        failed = next;
      }
      next =
          failed == Integer.MAX_VALUE
              ? Math.min(MAX_WEARERS, 2 * held)
              : threeDigits((held + failed) / 2);
    } while (next > held && failed > PRECISION * held && hasTime.getAsBoolean());
    return held;
  }

  private static int threeDigits(int count) {
    return new BigDecimal(count).round(new MathContext(3, RoundingMode.DOWN)).intValue();
  }
}
