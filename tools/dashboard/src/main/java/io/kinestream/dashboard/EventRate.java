package io.kinestream.dashboard;

/** Events a second over the last few whole seconds of the wall clock. */
final class EventRate {
  private static final int SECONDS = 5;

  private final long[] seconds = new long[SECONDS + 1];
  private final long[] counts = new long[SECONDS + 1];

  void count(long atMillis) {
    long second = atMillis / 1000;
    int slot = Math.floorMod(second, seconds.length);
    if (second > seconds[slot]) {
      seconds[slot] = second;
      counts[slot] = 0;
    }
    if (second == seconds[slot]) {
      counts[slot]++;
    }
  }

  double perSecond(long nowMillis) {
    long total = 0;
    for (int slot = 0; slot < seconds.length; slot++) {
      long age = nowMillis / 1000 - seconds[slot];
      total += age >= 1 && age <= SECONDS ? counts[slot] : 0;
    }
    return (double) total / SECONDS;
  }
}
