package io.kinestream.models.methods.bayes;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.TransitionRecognizer;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The second Bayesian recogniser. Its classes are the transitions and, because most of a stream
 * holds none, each steady activity. Every decision starts from the context prior of the current
 * activity.
 *
 * <p>A transition is announced once this recogniser has decided on it and the activity recogniser
 * names its goal. So that a missed one cannot leave the stream stuck, an activity that persists is
 * announced without it, and later still if the table forbids the change.
 *
 * @param weight the context's share of the prior
 * @param persistMicros how long an activity must last to be announced with no transition seen
 */
record ContextTransitions(
    Histograms histograms,
    ValidTransitions valid,
    BeliefRule rule,
    double weight,
    long persistMicros)
    implements TransitionRecognizer {
  private static final int INVALID_PERSISTENCE = 2;
  private static final int CURRENT = 0;
  private static final int SAMPLES = 1;
  private static final int STARTED = 2;
  private static final int GOAL = 3;
  private static final int GOAL_ONSET = 4;
  private static final int GOAL_DECIDED = 5;
  private static final int ACTIVITY = 6;
  private static final int ACTIVITY_SINCE = 7;
  private static final int CONTEXT_BELIEF = 0;
  private static final int GOAL_BELIEF = 1;

  static StagePlan plan(Settings settings) {
    DoubleFunction<BeliefRule> rule = BeliefRule.of(settings, 0.9);
    double weight = settings.number("context_weight", 0.7, 0, 1);
    long persistMicros = Math.round(1e6 * settings.seconds("persistence", "1s"));
    Map<String, List<String>> written = ValidTransitions.written(settings);
    return new StagePlan() {
      @Override
      public Weights fit(Training training) {
        return ValidTransitions.fit(written, training, settings).weights();
      }

      @Override
      public Stage load(Stages earlier, Weights weights) {
        Histograms histograms = earlier.get(Role.SCORER, Histograms.class);
        return new ContextTransitions(
            histograms,
            ValidTransitions.of(weights, histograms.labels()),
            rule.apply(earlier.frontEnd().hopSeconds()),
            weight,
            persistMicros);
      }
    };
  }

  @Override
  public StageState start() {
    return new StageState(
        new float[2], new double[histograms.width()], new long[] {-1, 0, 0, -1, 0, 0, -1, 0});
  }

  @Override
  public @Nullable Change observe(
      StageState state, Frames scores, int row, @Nullable Decision decision) {
    long[] memory = state.longs();
    long time = scores.timesMicros()[row];
    int current = (int) memory[CURRENT];
    if (current >= 0) {
      weigh(state, scores, row);
    }
    if (decision == null) {
      return null;
    }
    int activity = decision.label();
    if (activity != memory[ACTIVITY]) {
      memory[ACTIVITY] = activity;
      memory[ACTIVITY_SINCE] = time;
    }
    if (activity == current) {
      state.floats()[CONTEXT_BELIEF] = (float) decision.confidence();
      return null;
    }
    long lasted = time - memory[ACTIVITY_SINCE];
    if (current < 0) {
      if (decision.confidence() > rule.threshold() || lasted >= persistMicros) {
        enter(state, decision);
      }
      return null;
    }
    boolean recognised = memory[GOAL] == activity && time - memory[GOAL_DECIDED] <= persistMicros;
    if (!recognised
        && lasted < persistMicros * (valid.allows(current, activity) ? 1 : INVALID_PERSISTENCE)) {
      return null;
    }
    enter(state, decision);
    return recognised
        ? new Change(current, activity, memory[GOAL_ONSET], state.floats()[GOAL_BELIEF])
        : new Change(current, activity, memory[ACTIVITY_SINCE], decision.confidence());
  }

  private static void enter(StageState state, Decision decision) {
    state.longs()[CURRENT] = decision.label();
    state.longs()[SAMPLES] = 0;
    state.longs()[GOAL] = -1;
    state.floats()[CONTEXT_BELIEF] = (float) decision.confidence();
  }

  /** Adds one sample to the belief, and notes the goal if that decides on a transition. */
  private void weigh(StageState state, Frames scores, int row) {
    long[] memory = state.longs();
    double[] belief = state.doubles();
    int current = (int) memory[CURRENT];
    int labels = histograms.labels();
    List<Succession> transitions = histograms.transitions();
    if (memory[SAMPLES] == 0) {
      memory[STARTED] = scores.timesMicros()[row];
      ContextPrior.fill(
          belief,
          c -> c < labels ? c == current : valid.allows(current, transitions.get(c - labels)),
          weight,
          state.floats()[CONTEXT_BELIEF]);
    }
    int best = rule.update(belief, scores.values(), row * scores.width());
    if (rule.decides(belief[best], ++memory[SAMPLES])) {
      memory[SAMPLES] = 0;
      if (best >= labels && valid.allows(current, transitions.get(best - labels))) {
        memory[GOAL] = transitions.get(best - labels).to();
        memory[GOAL_ONSET] = memory[STARTED];
        memory[GOAL_DECIDED] = scores.timesMicros()[row];
        state.floats()[GOAL_BELIEF] = (float) belief[best];
      }
    }
  }
}
