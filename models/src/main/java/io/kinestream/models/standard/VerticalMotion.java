package io.kinestream.models.standard;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How a wearer who keeps one posture is being carried up or down, as in a lift. A push is the
 * relative change of an accelerometer's magnitude from its level at rest, which needs no units and
 * cancels its calibration. The median push of all accelerometers is integrated, with leaks, into
 * velocities that last through the ride.
 */
final class VerticalMotion {
  static final int FEATURES = 4;

  private static final double[] LEAK_SECONDS = {1, 4, 16};
  private static final double SMOOTHING_SECONDS = 0.3;
  private static final double SETTLING_SECONDS = 0.5;
  private static final double POSTURE_SECONDS = 2;
  private static final double REST_SECONDS = 10;

  /** The cosine of the turn, 14 degrees, after which the level at rest is learnt anew. */
  private static final float SAME_POSTURE = 0.97f;

  /** Pushes in g: below the first is noise, and above the second is the wearer's own movement. */
  private static final float MIN_PUSH = 0.01f;

  private static final float MAX_PUSH = 0.15f;

  // The memory holds the smoothed push and the velocities, and then these for each accelerometer.
  private static final int HELD_SECONDS = 0;
  private static final int REST = 1;
  private static final int POSTURE = 2;
  private static final int PER_SENSOR = 5;

  private final Signals signals;
  private final int[] sensors;
  private final float hopSeconds;
  private final float[] kept = new float[LEAK_SECONDS.length];

  VerticalMotion(Signals signals, double hopSeconds) {
    this.signals = signals;
    this.hopSeconds = (float) hopSeconds;
    sensors = IntStream.range(0, signals.triads()).filter(signals::feelsGravity).toArray();
    for (int i = 0; i < kept.length; i++) {
      kept[i] = (float) Math.exp(-hopSeconds / LEAK_SECONDS[i]);
    }
  }

  int size() {
    return FEATURES + PER_SENSOR * sensors.length;
  }

  /** Takes each signal's mean over a block, and then uses that array as room to sort in. */
  void update(float[] memory, int at, float[] means) {
    // Magnitudes follow all the axes, so the slot of an earlier one is free once it has been read.
    int first = signals.magnitude(0);
    int count = sensors.length;
    for (int i = 0; i < count; i++) {
      means[first + i] = push(memory, at + FEATURES + PER_SENSOR * i, sensors[i], means);
    }
    Arrays.sort(means, first, first + count);
    float push = count == 0 ? 0 : (means[first + count / 2] + means[first + (count - 1) / 2]) / 2;
    memory[at] += rate(SMOOTHING_SECONDS) * (push - memory[at]) + SignalHistory.TRACE;
    float gained = hopSeconds * (push - clamp(push, MIN_PUSH)) + SignalHistory.TRACE;
    for (int i = 0; i < kept.length; i++) {
      memory[at + 1 + i] = kept[i] * memory[at + 1 + i] + gained;
    }
  }

  void describe(float[] memory, int at, float[] features, int offset) {
    for (int i = 0; i < FEATURES; i++) {
      features[offset + i] = Compression.soften(memory[at + i] / MIN_PUSH);
    }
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
    float held =
        Math.min((float) REST_SECONDS, turned ? 0 : memory[at + HELD_SECONDS]) + hopSeconds;
    memory[at + HELD_SECONDS] = held;
    float postureRate = rate(Math.min(held, POSTURE_SECONDS));
    for (int axis = 0; axis < 3; axis++) {
      memory[at + POSTURE + axis] +=
          postureRate * (means[signals.axis(triad, axis)] - memory[at + POSTURE + axis]);
    }
    float magnitude = means[signals.magnitude(triad)];
    float change = magnitude - memory[at + REST];
    // Once settled, the level moves like a median, so that a push does not drag it along.
    memory[at + REST] +=
        rate(held) * (held > 2 * SETTLING_SECONDS ? clamp(change, MIN_PUSH * magnitude) : change);
    float rest = memory[at + REST];
    return held > SETTLING_SECONDS && rest > 1e-6f ? clamp((magnitude - rest) / rest, MAX_PUSH) : 0;
  }

  private float rate(double seconds) {
    return (float) Math.min(1, hopSeconds / seconds);
  }

  private static float clamp(float value, float limit) {
    return Math.max(-limit, Math.min(limit, value));
  }
}
