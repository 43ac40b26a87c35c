package io.kinestream.operators;

import java.util.function.LongSupplier;

/** Tells whether a task has lately had little time to spare. One thread only. */
final class BusyShare {
  private static final long PERIOD_MILLIS = 250;

  /** The rest of a core's time goes to reading packets and to Kafka's clients. */
  private static final double HIGH = 0.4;

  private final LongSupplier idleMillis;
  private long periodStartMillis;
  private long idleAtStartMillis;
  private boolean high;

  /** Starts the first period, given the source of the task's total idle time. */
  BusyShare(LongSupplier idleMillis, long nowMillis) {
    this.idleMillis = idleMillis;
    periodStartMillis = nowMillis;
    idleAtStartMillis = idleMillis.getAsLong();
  }

  /** Whether the share was high in the last whole period. */
  boolean isHigh(long nowMillis) {
    long passed = nowMillis - periodStartMillis;
    if (passed >= PERIOD_MILLIS || passed < 0) {
      long idle = idleMillis.getAsLong();
      high = passed > 0 && idle - idleAtStartMillis < (1 - HIGH) * passed;
      periodStartMillis = nowMillis;
      idleAtStartMillis = idle;
    }
    return high;
  }
}
