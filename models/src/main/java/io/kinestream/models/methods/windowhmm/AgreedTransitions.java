package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.TransitionRecognizer;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import org.jspecify.annotations.Nullable;

/**
 * Announces a change once the answer that consecutive windows agreed on has stood for a while.
 *
 * @param hold the windows for which a new answer must stand, counting its first
 */
record AgreedTransitions(WindowDecoder decoder, int hold) implements TransitionRecognizer {
  private static final int CURRENT = 0;
  private static final int ANSWER = 1;
  private static final int STOOD = 2;
  private static final int SINCE = 3;
  private static final int ONSET = 4;

  static StagePlan plan(Settings settings) {
    double seconds = settings.seconds("hold", "600ms");
    return (earlier, weights) ->
        new AgreedTransitions(
            earlier.get(Role.DECODER, WindowDecoder.class),
            1 + (int) Math.round(seconds / earlier.frontEnd().hopSeconds()));
  }

  @Override
  public StageState start() {
    return new StageState(new float[0], new double[0], new long[] {-1, -1, 0, 0, 0});
  }

  @Override
  public @Nullable Change observe(
      StageState state, Frames scores, int row, @Nullable Decision decision) {
    long[] memory = state.longs();
    if (decision == null || decision.confidence() == 0) {
      memory[ANSWER] = -1;
      return null;
    }
    if (decision.label() != memory[ANSWER]) {
      memory[ANSWER] = decision.label();
      memory[STOOD] = 0;
      memory[SINCE] = decision.timeMicros();
    }
    int current = (int) memory[CURRENT];
    // The stream's first answers are provisional, until windows have agreed on one.
    if (++memory[STOOD] < (current < 0 ? decoder.agreeing() : hold)
        || decision.label() == current) {
      return null;
    }
    memory[CURRENT] = decision.label();
    if (current < 0) {
      memory[ONSET] = memory[SINCE];
      return null;
    }
    memory[ONSET] = Math.max(memory[ONSET] + 1, memory[SINCE] - decoder.lagMicros());
    return new Change(current, decision.label(), memory[ONSET], decision.confidence());
  }
}
