package io.kinestream.models.summary;

import org.jspecify.annotations.Nullable;

/**
 * Part of a bout, handed over to be counted. Summaries are made of these rather than of bouts, so
 * that a minute need not wait for the end of a night's sleep. It may be of no length.
 *
 * @param previous the activity that was left at {@code fromMicros}, if there was a transition
 * @param paused whether the data stopped here, so that the periods it touches are due
 * @param measures null if the results had none
 */
public record Stint(
    String subject,
    String activity,
    long fromMicros,
    long toMicros,
    @Nullable String previous,
    boolean paused,
    @Nullable Measures measures) {
  /** Whether the device was worn. */
  public enum Wear {
    WORN,
    NOT_WORN,
    /**
     * The stint was counted before as worn, and has proved not to be. Its time is not counted
     * again.
     */
    CORRECTION
  }

  /**
   * What the accelerometer showed.
   *
   * @param steppingMicros the time that the steps took at their cadence
   * @param enmoMg the mean over the stint
   */
  public record Measures(long steps, long steppingMicros, double enmoMg, Wear wear) {}

  public Stint(
      String subject,
      String activity,
      long fromMicros,
      long toMicros,
      @Nullable String previous,
      boolean paused) {
    this(subject, activity, fromMicros, toMicros, previous, paused, null);
  }

  Stint with(Measures found) {
    return new Stint(subject, activity, fromMicros, toMicros, previous, paused, found);
  }
}
