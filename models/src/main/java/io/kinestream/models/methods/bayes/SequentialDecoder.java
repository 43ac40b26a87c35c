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
 * prior. Before the first decision the answer is the likeliest activity. The state is the beliefs
 * at the last decision, the present beliefs, and the counters below.
 *
 * @param doubt the chance that the activity is drawn afresh after a decision. Between decisions,
 *     the answer weighs the last one against the samples since by this; at 0 the last one stands
 */
record SequentialDecoder(int labels, BeliefRule rule, double doubt) implements Decoder {
  private static final int SAMPLES = 0;
  private static final int ANSWER = 1;

  static StagePlan plan(Settings settings) {
    DoubleFunction<BeliefRule> rule = BeliefRule.of(settings, 0.99);
    double doubt = settings.number("doubt", 0, 0, 1);
    return new StagePlan() {
      @Override
      public SequentialDecoder load(Stages earlier, Weights weights) {
        int labels = earlier.schema().labels().size();
        if (!Arrays.equals(
            earlier.scorer().graph().labels(), IntStream.range(0, labels).toArray())) {
          throw settings.refuse(
              "type", "sequential needs a scorer with one state for each activity");
        }
        return new SequentialDecoder(labels, rule.apply(earlier.frontEnd().hopSeconds()), doubt);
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
    } else if (doubt > 0 && memory[ANSWER] >= 0) {
      return revised(scores.timesMicros()[row], decided, belief);
    }
    int answer = memory[ANSWER] < 0 ? best : (int) memory[ANSWER];
    return new Decision(scores.timesMicros()[row], answer, decided[answer], "", decided.clone());
  }

  /**
   * The present belief began uniform, so it is the likelihood of the samples since the decision.
   */
  private Decision revised(long timeMicros, float[] decided, double[] belief) {
    double[] joint = new double[labels];
    Arrays.setAll(joint, label -> belief[label] * ((1 - doubt) * decided[label] + doubt / labels));
    double total = Arrays.stream(joint).sum();
    float[] beliefs = new float[labels];
    int best = 0;
    for (int label = 0; label < labels; label++) {
      beliefs[label] = (float) (joint[label] / total);
      best = joint[label] > joint[best] ? label : best;
    }
    return new Decision(timeMicros, best, beliefs[best], "", beliefs);
  }
}
