package io.kinestream.models.methods.bayes;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Decides the activity whenever the belief passes the threshold, and starts again from the uniform
 * prior. Between decisions the last one stands; before the first, the likeliest activity does. The
 * state is the beliefs at the last decision, the present beliefs, and the counters below.
 */
record SequentialDecoder(int labels, BeliefRule rule) implements Decoder {
  private static final int SAMPLES = 0;
  private static final int ANSWER = 1;

  static StagePlan plan(Settings settings) {
    DoubleFunction<BeliefRule> rule = BeliefRule.of(settings, 0.99);
    return new StagePlan() {
      @Override
      public SequentialDecoder load(Stages earlier, Weights weights) {
        int labels = earlier.schema().labels().size();
        if (!Arrays.equals(
            earlier.scorer().graph().labels(), IntStream.range(0, labels).toArray())) {
          throw settings.refuse(
              "type", "sequential needs a scorer with one state for each activity");
        }
        return new SequentialDecoder(labels, rule.apply(earlier.frontEnd().hopSeconds()));
      }
    };
  }

  @Override
  public StageState start() {
    double[] belief = new double[labels];
    Arrays.fill(belief, 1.0 / labels);
    return new StageState(new float[labels], belief, new long[] {0, -1});
  }

  @Override
  public Decision decode(StageState state, Frames scores, int row) {
    double[] belief = state.doubles();
    float[] decided = state.floats();
    long[] memory = state.longs();
    int best = rule.update(belief, scores.values(), row * scores.width());
    boolean decides = rule.decides(belief[best], ++memory[SAMPLES]);
    if (decides || memory[ANSWER] < 0) {
      for (int label = 0; label < labels; label++) {
        decided[label] = (float) belief[label];
      }
    }
    if (decides) {
      memory[ANSWER] = best;
      memory[SAMPLES] = 0;
      Arrays.fill(belief, 1.0 / labels);
    }
    int answer = memory[ANSWER] < 0 ? best : (int) memory[ANSWER];
    return new Decision(scores.timesMicros()[row], answer, decided[answer], "", decided.clone());
  }
}
