package io.kinestream.models.methods.intent.gait;

import java.nio.DoubleBuffer;

/**
 * Follows one shank's angular velocity, sample by sample. A swing is one smooth, full lobe. Toe off
 * is the last peak of the other sign before it, and heel contact is the first such peak after it.
 *
 * <p>Every test compares the signal with itself, so its sign and units do not matter. A lobe with
 * the unmistakable shape of a swing gives the direction and the scale, and looser tests then follow
 * the gait over stairs and turns. A few such lobes in a row settle both, so that they outlast a
 * rest. Until then they are soon forgotten, because fidgeting sometimes has that shape too.
 */
public final class LegTracker {
  static final int STATE_SIZE = 2 * Lobe.STATE_SIZE + 9 + Background.STATE_SIZE;

  /** No event is reported later than this after it happened. */
  public static final double MAX_LAG_SECONDS = 0.4;

  /** The gait event, if any, that a sample lets the tracker report. */
  enum Sighting {
    NOTHING,
    HEEL_CONTACT,
    TOE_OFF
  }

  private static final int STANCE = 0;
  private static final int SWING = 1;
  private static final int LANDING = 2;

  private static final double SMOOTHING_SECONDS = 0.012;
  private static final double PEAK_FADE_SECONDS = 0.25;
  private static final double MAX_STRIDE_SECONDS = 2.5;
  private static final double MIN_STANCE_SECONDS = 0.15;
  private static final double MIN_SWING_SECONDS = 0.22;
  private static final double MAX_SWING_SECONDS = 0.8;
  private static final double MAX_LONE_SWING_SECONDS = 0.5;
  private static final double MAX_LANDING_SECONDS = 0.15;
  private static final int STRIDES_TO_SETTLE = 3;
  private static final int MISSES_TO_RESTART = 4;
  private static final int MAX_VOTES = 5;

  // Thresholds, as fractions of the scale: the usual peak angular speed of this leg's swings.
  private static final double SWING_SHARE = 0.35;
  private static final double PUSH_SHARE = 0.2;
  private static final double LEVEL_SHARE_PER_SECOND = 3;

  // Thresholds, as fractions of the peak angular speed of the current lobe.
  private static final double TURN_SHARE = 0.05;
  private static final double STALL_SHARE = 0.3;

  private final double rateHz;
  private final double smoothing;
  private final double fade;
  private final Background background;
  private Lobe lobe = new Lobe();
  private Lobe previous = new Lobe();
  private double velocity;
  private int phase;
  private double direction;
  private double scale;
  private double sinceSwing;
  private double sinceClearSwing;

  /** Clear swings in a row, and how many in a row the looser tests missed. */
  private int strides;

  private int missed;

  /** Recent clear swings in the present direction, less those against it. */
  private int votes;

  private int lag;

  /** Continues from a state, which is all zeros at the start. */
  LegTracker(double rateHz, DoubleBuffer state) {
    this.rateHz = rateHz;
    smoothing = 1 - Math.exp(-1 / (rateHz * SMOOTHING_SECONDS));
    fade = Math.exp(-1 / (rateHz * PEAK_FADE_SECONDS));
    background = new Background(rateHz, state);
    lobe.read(state);
    previous.read(state);
    velocity = state.get();
    phase = (int) state.get();
    direction = state.get();
    scale = state.get();
    sinceSwing = state.get();
    sinceClearSwing = state.get();
    strides = (int) state.get();
    missed = (int) state.get();
    votes = (int) state.get();
  }

  void write(DoubleBuffer state) {
    background.write(state);
    lobe.write(state);
    previous.write(state);
    state
        .put(velocity)
        .put(phase)
        .put(direction)
        .put(scale)
        .put(sinceSwing)
        .put(sinceClearSwing)
        .put(strides)
        .put(missed)
        .put(votes);
  }

  /** The samples between the event that was last reported and its report. */
  int lag() {
    return lag;
  }

  Sighting accept(float sample) {
    velocity += smoothing * (sample - velocity);
    background.add(velocity);
    sinceSwing++;
    sinceClearSwing++;
    if (strides < STRIDES_TO_SETTLE
        && seconds(sinceClearSwing) > MAX_STRIDE_SECONDS
        && phase == STANCE) {
      direction = 0;
      strides = 0;
    }
    boolean turned =
        Math.signum(velocity) != lobe.sign && Math.abs(velocity) > TURN_SHARE * lobe.fadingPeak;
    boolean cutShort = turned && phase == LANDING;
    if (turned) {
      endLobe();
    }
    double speed = Math.max(0, velocity * lobe.sign);
    double rise = speed - lobe.last;
    lobe.add(speed, fade);
    boolean levels = lobe.length > 1 && rise * rateHz < LEVEL_SHARE_PER_SECOND * scale;
    if (cutShort || (phase == LANDING && (levels || seconds(lobe.length) >= MAX_LANDING_SECONDS))) {
      return sight(Sighting.HEEL_CONTACT, STANCE, cutShort || rise <= 0 ? 1 : 0);
    }
    // On a stair or in a last step, the foot may land before the shank has turned.
    if (phase == SWING
        && rise > 0
        && lobe.last - rise < STALL_SHARE * lobe.peak
        && seconds(lobe.length) >= MIN_SWING_SECONDS) {
      endSwing();
      return sight(Sighting.HEEL_CONTACT, STANCE, 1);
    }
    if (phase == SWING && seconds(lobe.length) > MAX_SWING_SECONDS) {
      phase = STANCE;
    }
    if (phase == STANCE && swingBegins()) {
      return sight(Sighting.TOE_OFF, SWING, previous.latePeakAge + lobe.length);
    }
    return Sighting.NOTHING;
  }

  private Sighting sight(Sighting event, int nextPhase, double samplesAgo) {
    phase = nextPhase;
    lag = (int) Math.min(samplesAgo, MAX_LAG_SECONDS * rateHz);
    return event;
  }

  private boolean swingBegins() {
    return lobe.sign == direction
        && lobe.last > SWING_SHARE * scale
        && previous.latePeak > PUSH_SHARE * scale
        && seconds(sinceSwing - lobe.length - previous.latePeakAge) >= MIN_STANCE_SECONDS
        && seconds(previous.latePeakAge + lobe.length) <= MAX_LAG_SECONDS;
  }

  private void endLobe() {
    boolean followed =
        phase == SWING || (direction != 0 && sinceSwing < lobe.length && lobe.sign == direction);
    if (phase == SWING) {
      endSwing();
    }
    if (isClearSwing()) {
      weigh(followed);
    }
    Lobe spare = previous;
    previous = lobe;
    lobe = spare;
    lobe.restart(Math.signum(velocity));
  }

  private void endSwing() {
    if (seconds(sinceSwing) <= MAX_STRIDE_SECONDS) {
      // Bounded, so that one knock on the sensor does not hide the strides after it.
      scale += 0.3 * (Math.min(lobe.peak, 3 * scale) - scale);
    }
    land();
  }

  private void land() {
    phase = LANDING;
    sinceSwing = 0;
  }

  /** One round hump of a swing's duration, straight after a push of a like size. */
  private boolean isClearSwing() {
    boolean cutOff = background.beganWithin(previous.length + lobe.length + 1);
    return seconds(lobe.length) >= MIN_SWING_SECONDS
        && seconds(lobe.length) <= 0.7
        && lobe.climb <= 1.12 * lobe.peak
        && lobe.area >= 0.52 * lobe.peak * lobe.length
        && previous.latePeak >= 0.18 * lobe.peak
        && previous.latePeak <= 1.3 * lobe.peak
        && previous.climb <= 3 * lobe.peak
        && (cutOff || (seconds(previous.length) >= 0.18 && previous.area >= 0.25 * lobe.area))
        && seconds(previous.latePeakAge) <= 0.25;
  }

  /** Lets a clear swing confirm the direction and the scale, or replace them. */
  private void weigh(boolean followed) {
    boolean inRow = seconds(sinceClearSwing) <= MAX_STRIDE_SECONDS;
    sinceClearSwing = 0;
    missed = followed ? 0 : inRow ? missed + 1 : 1;
    if (followed) {
      strides = Math.min(STRIDES_TO_SETTLE, strides + 1);
      votes = Math.min(MAX_VOTES, votes + 1);
    } else if (lobe.sign != direction && lobe.peak > SWING_SHARE * scale) {
      votes--;
    }
    // Getting up from a chair looks like one slow swing, so a slow gait must repeat itself.
    boolean brisk = seconds(lobe.length) <= MAX_LONE_SWING_SECONDS;
    boolean unknown = direction == 0 || votes < 0 || (!followed && lobe.peak > 4 * scale);
    if ((unknown && brisk && background.isDwarfedBy(lobe.peak)) || missed >= MISSES_TO_RESTART) {
      direction = lobe.sign;
      scale = lobe.peak;
      strides = 1;
      missed = 0;
      votes = 0;
      land();
    }
  }

  private double seconds(double samples) {
    return samples / rateHz;
  }
}
