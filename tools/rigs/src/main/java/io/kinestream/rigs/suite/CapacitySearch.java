package io.kinestream.rigs.suite;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/**
 * Finds the largest fleet that is held. The fleet grows by a quarter until it is not held, and then
 * shrinks by a twentieth until it is. It never grows after it has shrunk.
 */
final class CapacitySearch {
  private static final double GROWTH = 1.25;
  private static final double SHRINKING = 0.95;

  /** Until some fleet has been held, nothing says how far off the first one was. */
  private static final double FIRST_SHRINKING = 0.8;

  private static final int MAX_WEARERS = 1_000_000;

  private CapacitySearch() {}

  /**
   * The largest fleet that passed a trial, or 0. While the fleet grows, a failure is tried once
   * more, since a single stall of the machine can fail a trial.
   *
   * @param hasTime asked before every trial but the first
   */
  static int largest(int first, IntPredicate holds, BooleanSupplier hasTime) {
    int held = 0;
    int next = first;
    while (holds.test(next) || (hasTime.getAsBoolean() && holds.test(next))) {
      held = next;
      if (held == MAX_WEARERS || !hasTime.getAsBoolean()) {
        return held;
      }
      next = Math.min(MAX_WEARERS, Math.max(held + 1, threeDigits(held * GROWTH)));
    }
    double shrinking = held == 0 ? FIRST_SHRINKING : SHRINKING;
    for (next = threeDigits(next * shrinking);
        next > held && hasTime.getAsBoolean();
        next = threeDigits(next * shrinking)) {
      if (holds.test(next)) {
        return next;
      }
    }
    return held;
  }

  private static int threeDigits(double count) {
    return new BigDecimal((int) count).round(new MathContext(3, RoundingMode.DOWN)).intValue();
  }
}
