package io.kinestream.models.methods.multiscale;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How a wearer who keeps one posture is being carried up or down, as in a lift. A push is the
 * relative change of an accelerometer's magnitude from its level at rest, which needs no units and
 * cancels its calibration. The median push of all accelerometers is integrated into a velocity that
 * lasts through a ride and returns to zero after it. Pushes are in g, and velocities in g seconds.
 */
final class VerticalMotion {
  static final int FEATURES = 6;

  /** Below the first a push is noise, and above the second it is the wearer's own movement. */
  private static final float MIN_PUSH = 0.01f;

  private static final float MAX_PUSH = 0.15f;

  /** A steady velocity below this, 0.4 m/s, is what is left over after a ride. */
  private static final float MIN_RIDE = 0.04f;

  /** The cosine of the turn, 14 degrees, after which the level at rest is learnt anew. */
  private static final float SAME_POSTURE = 0.97f;

  private static final float SETTLING_SECONDS = 0.5f;
  private static final float POSTURE_SECONDS = 2;
  private static final float REST_SECONDS = 10;
  private static final float RIDE_SECONDS = 60;

  // The memory. All but the velocity are leaky averages.
  private static final int QUICK_PUSH = 0;
  private static final int SLOW_PUSH = 1;
  private static final int PUSH_SIZE = 2;
  private static final int RESTLESSNESS = 3;
  private static final int VELOCITY = 4;
  private static final int RECENT_VELOCITY = 5;
  private static final int PAST_VELOCITY = 6;
  private static final int SENSORS = 7;
  // And for each accelerometer:
  private static final int HELD_SECONDS = 0;
  private static final int REST = 1;
  private static final int POSTURE = 2;
  private static final int PER_SENSOR = 5;

  private final DerivedSignals signals;
  private final int[] sensors;
  private final float hopSeconds;

  VerticalMotion(DerivedSignals signals, double hopSeconds) {
    this.signals = signals;
    this.hopSeconds = (float) hopSeconds;
    sensors = IntStream.range(0, signals.triads()).filter(signals::feelsGravity).toArray();
  }

  int size() {
    return SENSORS + PER_SENSOR * sensors.length;
  }

  /** Takes each signal's mean over a block, and then uses that array as room to sort in. */
  void update(float[] memory, int at, float[] means) {
    // The slot of an earlier magnitude is free once that has been read.
    int first = signals.magnitude(0);
    int count = sensors.length;
    for (int i = 0; i < count; i++) {
      means[first + i] = push(memory, at + SENSORS + PER_SENSOR * i, sensors[i], means);
    }
    Arrays.sort(means, first, first + count);
    integrate(
        memory,
        at,
        count == 0 ? 0 : (means[first + count / 2] + means[first + (count - 1) / 2]) / 2);
  }

  void describe(float[] memory, int at, float[] features, int offset) {
    features[offset] = Compression.soften(memory[at + QUICK_PUSH] / MIN_PUSH);
    features[offset + 1] = Compression.soften(memory[at + SLOW_PUSH] / MIN_PUSH);
    features[offset + 2] = Compression.level(memory[at + PUSH_SIZE] / 10);
    features[offset + 3] = Compression.soften(2 * memory[at + RECENT_VELOCITY] / MIN_RIDE);
    features[offset + 4] = Compression.soften(2 * memory[at + PAST_VELOCITY] / MIN_RIDE);
    features[offset + 5] = Compression.soften(2 * memory[at + VELOCITY] / MIN_RIDE);
  }

  private void integrate(float[] memory, int at, float push) {
    float aboveNoise = push - clamp(push, MIN_PUSH);
    follow(memory, at + QUICK_PUSH, push, 0.33f);
    follow(memory, at + SLOW_PUSH, aboveNoise, 1);
    follow(memory, at + PUSH_SIZE, Math.abs(aboveNoise), 1.7f);
    // A push is exactly zero while the sensors have not settled in a posture.
    follow(memory, at + RESTLESSNESS, push == 0 || Math.abs(push) >= MAX_PUSH ? 1 : 0, 1);
    boolean pushed = Math.abs(memory[at + QUICK_PUSH]) > 0.8f * MIN_PUSH;
    if (pushed || Math.abs(push) > 1.5f * MIN_PUSH) {
      memory[at + VELOCITY] += hopSeconds * push;
    }
    boolean riding = pushed || Math.abs(memory[at + VELOCITY]) >= MIN_RIDE;
    follow(
        memory,
        at + VELOCITY,
        0,
        memory[at + RESTLESSNESS] > 0.3f ? 0.5f : riding ? RIDE_SECONDS : 1);
    follow(memory, at + RECENT_VELOCITY, memory[at + VELOCITY], 2);
    follow(memory, at + PAST_VELOCITY, memory[at + VELOCITY], 7);
  }

  private float push(float[] memory, int at, int triad, float[] means) {
    float agreement = 0;
    float now = 0;
    float before = 0;
    for (int axis = 0; axis < 3; axis++) {
      float value = means[signals.axis(triad, axis)];
      float posture = memory[at + POSTURE + axis];
      agreement += value * posture;
      now += value * value;
      before += posture * posture;
    }
    boolean turned = agreement < SAME_POSTURE * Math.sqrt((double) now * before);
    float held = Math.min(REST_SECONDS, turned ? 0 : memory[at + HELD_SECONDS]) + hopSeconds;
    memory[at + HELD_SECONDS] = held;
    for (int axis = 0; axis < 3; axis++) {
      follow(
          memory,
          at + POSTURE + axis,
          means[signals.axis(triad, axis)],
          Math.min(held, POSTURE_SECONDS));
    }
    float magnitude = means[signals.magnitude(triad)];
    float change = magnitude - memory[at + REST];
    // Once settled, the level moves like a median, so that a push does not drag it along.
    float heeded = held > 2 * SETTLING_SECONDS ? clamp(change, MIN_PUSH * magnitude) : change;
    follow(memory, at + REST, memory[at + REST] + heeded, held);
    float rest = memory[at + REST];
    return held > SETTLING_SECONDS && rest > 1e-6f
        ? clamp((magnitude - rest) / rest + SignalHistory.TRACE, MAX_PUSH)
        : 0;
  }

  /** Moves a leaky average towards a value. */
  private void follow(float[] memory, int at, float value, float seconds) {
    memory[at] += Math.min(1, hopSeconds / seconds) * (value - memory[at]) + SignalHistory.TRACE;
  }

  private static float clamp(float value, float limit) {
    return Math.max(-limit, Math.min(limit, value));
  }
}
