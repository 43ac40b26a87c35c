package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;

/**
 * Gives each window to the HMM with the highest likelihood, and changes its answer once some
 * consecutive windows agree. While the wearer is idle the answer is the still activity whose
 * posture fits best; if the model has none, the confidence is zero.
 */
final class WindowDecoder implements Decoder {
  /** The confidence of an answer that still stands while the windows say otherwise. */
  private static final double LEAST_CONFIDENCE = 0.01;

  private static final int MAX_HELD_VALUES = 1 << 20;
  private static final int SEEN = 0;
  private static final int CANDIDATE = 1;
  private static final int STREAK = 2;
  private static final int ANSWER = 3;

  private final SlidingLikelihoods window;
  private final int labels;
  private final int[] still;
  private final int agreeing;
  private final double scale;
  private final long lagMicros;

  private WindowDecoder(ClassHmms hmms, int length, int agreeing, double scale, double hopSeconds) {
    this.agreeing = agreeing;
    this.scale = scale;
    window = new SlidingLikelihoods(hmms, length);
    labels = hmms.labels();
    still = hmms.still();
    lagMicros = Math.round(1e6 * hopSeconds * (agreeing - 1 + 0.5 * length));
  }

  static StagePlan plan(Settings settings) {
    double seconds = settings.seconds("window", "300ms");
    int agreeing = settings.integer("agreeing_windows", 10, 1, 10_000);
    double scale = settings.number("confidence_scale", 0.1, 0.001, 1);
    return (earlier, weights) -> {
      double hop = earlier.frontEnd().hopSeconds();
      WindowDecoder decoder =
          new WindowDecoder(
              earlier.get(Role.SCORER, ClassHmms.class),
              (int) Math.max(1, Math.round(seconds / hop)),
              agreeing,
              scale,
              hop);
      if (decoder.window.ringSize() > MAX_HELD_VALUES) {
        throw settings.refuse(
            "window", "is too long: a stream would hold more than " + MAX_HELD_VALUES + " values");
      }
      return decoder;
    };
  }

  int agreeing() {
    return agreeing;
  }

  /** The frames in a window. */
  int length() {
    return window.length();
  }

  /** The HMM that won the newest window, whether or not enough windows agree with it yet. */
  static int winner(StageState state) {
    return (int) state.longs()[CANDIDATE];
  }

  /** The time from the middle of the first agreeing window to the end of the last. */
  long lagMicros() {
    return lagMicros;
  }

  @Override
  public StageState start() {
    return new StageState(
        new float[(int) window.ringSize()], new double[0], new long[] {0, -1, 0, -1});
  }

  @Override
  public Decision decode(StageState state, Frames scores, int row) {
    long[] memory = state.longs();
    window.add(state.floats(), memory[SEEN]++, scores, row);
    double[] logs = window.logLikelihoods(state.floats(), memory[SEEN]);
    if (still.length > 0) {
      nameStillness(logs, state);
    }
    int best = 0;
    for (int m = 1; m < logs.length; m++) {
      best = logs[m] > logs[best] ? m : best;
    }
    memory[STREAK] = best == memory[CANDIDATE] ? memory[STREAK] + 1 : 1;
    memory[CANDIDATE] = best;
    if (memory[STREAK] >= agreeing) {
      memory[ANSWER] = best;
    }
    int answer = memory[ANSWER] < 0 ? best : (int) memory[ANSWER];
    float[] beliefs = new float[labels];
    long time = scores.timesMicros()[row];
    if (answer == labels) {
      return new Decision(time, 0, 0, "", beliefs);
    }
    double total = 0;
    for (double log : logs) {
      total += Math.exp(scale * (log - logs[best]));
    }
    for (int label = 0; label < labels; label++) {
      beliefs[label] = (float) (Math.exp(scale * (logs[label] - logs[best])) / total);
    }
    return new Decision(time, answer, Math.max(LEAST_CONFIDENCE, beliefs[answer]), "", beliefs);
  }

  /** Hands the best still model's likelihood to the still activity whose posture fits best. */
  private void nameStillness(double[] logs, StageState state) {
    double stillness = logs[labels];
    double bestFit = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < still.length; i++) {
      stillness = Math.max(stillness, logs[still[i]]);
      logs[still[i]] += window.posture(state.floats(), state.longs()[SEEN], i);
      bestFit = Math.max(bestFit, logs[still[i]]);
    }
    for (int label : still) {
      logs[label] += stillness - bestFit;
    }
    logs[labels] = Double.NEGATIVE_INFINITY;
  }
}
