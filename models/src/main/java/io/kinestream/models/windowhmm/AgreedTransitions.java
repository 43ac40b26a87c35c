package io.kinestream.models.windowhmm;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.stage.Decision;
import io.kinestream.models.stage.Role;
import io.kinestream.models.stage.StagePlan;
import io.kinestream.models.stage.StageState;
import io.kinestream.models.stage.TransitionRecognizer;
import org.jspecify.annotations.Nullable;

/** Announces each change of the answer that consecutive windows have agreed on. */
final class AgreedTransitions implements TransitionRecognizer {
  private static final int CURRENT = 0;
  private static final int SETTLING = 1;
  private static final int SINCE = 2;

  private final WindowDecoder decoder;

  private AgreedTransitions(WindowDecoder decoder) {
    this.decoder = decoder;
  }

  static StagePlan plan() {
    return (earlier, weights) ->
        new AgreedTransitions(earlier.get(Role.DECODER, WindowDecoder.class));
  }

  @Override
  public StageState start() {
    return new StageState(new float[0], new double[0], new long[] {-1, 0, 0});
  }

  @Override
  public @Nullable Change observe(
      StageState state, Frames scores, int row, @Nullable Decision decision) {
    if (decision == null || decision.confidence() == 0) {
      return null;
    }
    long[] memory = state.longs();
    int before = (int) memory[CURRENT];
    memory[CURRENT] = decision.label();
    if (memory[SETTLING] < decoder.agreeing()) {
      // Until windows first agree, the answer is provisional and its changes are not transitions.
      memory[SETTLING] = before == decision.label() ? memory[SETTLING] + 1 : 1;
      memory[SINCE] = decision.timeMicros();
      return null;
    }
    if (before == decision.label()) {
      return null;
    }
    memory[SINCE] = Math.max(memory[SINCE] + 1, decision.timeMicros() - decoder.lagMicros());
    return new Change(before, decision.label(), memory[SINCE], decision.confidence());
  }
}
