package io.kinestream.models.epochs;

import java.util.function.LongConsumer;

/**
 * Finds walking bouts by the rule of Oxford's stepcount. A window of 10 s with 3 steps is walking.
 * A bout ends at its last such window, once the pause after it has exceeded 30 s or brought the
 * bout's share of walking below 80%.
 */
final class WalkingBouts {
  private static final int EPOCHS_IN_WINDOW = 2;
  private static final int LEAST_STEPS = 3;
  private static final int MAX_PAUSE_WINDOWS = 3;
  private static final int LEAST_PERCENT = 80;

  private final LongConsumer lengthsMicros;
  private long window;
  private int steps;

  // The open bout, if it has any walking windows.
  private long first;
  private long last;
  private long walking;

  WalkingBouts(LongConsumer lengthsMicros) {
    this.lengthsMicros = lengthsMicros;
  }

  /**
   * Takes steps in order of time. An epoch may come in parts, and one that is left out has none.
   */
  void add(long epoch, int count) {
    long next = Math.floorDiv(epoch, EPOCHS_IN_WINDOW);
    if (next != window) {
      endWindow();
      window = next;
    }
    steps += count;
  }

  void finish() {
    endWindow();
    endBout();
  }

  private void endWindow() {
    if (steps >= LEAST_STEPS) {
      if (window - last - 1 > MAX_PAUSE_WINDOWS
          || 100 * walking < LEAST_PERCENT * (window - first)) {
        endBout();
      }
      first = walking++ == 0 ? window : first;
      last = window;
    }
    steps = 0;
  }

  private void endBout() {
    if (walking > 0) {
      lengthsMicros.accept((last - first + 1) * EPOCHS_IN_WINDOW * Epochs.LENGTH_MICROS);
    }
    walking = 0;
  }
}
