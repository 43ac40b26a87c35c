package io.kinestream.models.standard;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.stage.Decision;
import io.kinestream.models.stage.Settings;
import io.kinestream.models.stage.StagePlan;
import io.kinestream.models.stage.StageState;
import io.kinestream.models.stage.TransitionRecognizer;
import org.jspecify.annotations.Nullable;

/** Announces a transition when the belief in another activity passes a threshold. */
final class BeliefTransitions implements TransitionRecognizer {
  private static final int CURRENT = 0;
  private static final int ONSET = 1;

  private final double threshold;

  private BeliefTransitions(double threshold) {
    this.threshold = threshold;
  }

  static StagePlan plan(Settings settings) {
    double threshold = settings.number("threshold", 0.9, 0, 1);
    return (earlier, weights) -> new BeliefTransitions(threshold);
  }

  @Override
  public StageState start() {
    return new StageState(new float[0], new double[0], new long[] {-1, Long.MAX_VALUE});
  }

  @Override
  public @Nullable Change observe(
      StageState state, Frames scores, int row, @Nullable Decision decision) {
    if (decision == null) {
      return null;
    }
    long[] memory = state.longs();
    int current = (int) memory[CURRENT];
    long onset = Math.min(memory[ONSET], decision.timeMicros());
    boolean passes = decision.confidence() >= threshold;
    memory[ONSET] = decision.label() == current || passes ? Long.MAX_VALUE : onset;
    if (decision.label() == current || !passes) {
      return null;
    }
    memory[CURRENT] = decision.label();
    return current < 0 ? null : new Change(current, decision.label(), onset, decision.confidence());
  }
}
