package io.kinestream.models.standard;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.stage.Decision;
import io.kinestream.models.stage.Decoder;
import io.kinestream.models.stage.Settings;
import io.kinestream.models.stage.StagePlan;
import io.kinestream.models.stage.StageState;
import io.kinestream.models.stage.StateGraph;
import java.util.Arrays;

/**
 * The HMM forward algorithm, one window at a time. The state is the belief over hidden states,
 * normalised after every window so that it never underflows.
 */
public final class ForwardDecoder implements Decoder {
  /** No belief falls below this, so a graph with impossible moves can recover from any error. */
  private static final double FLOOR = 1e-30;

  private final StateGraph graph;
  private final int labelCount;
  private final double scale;
  private final double priorWeight;

  /** Emissions are {@code (exp(score) / prior ^ priorWeight) ^ scale}. */
  public ForwardDecoder(StateGraph graph, int labelCount, double scale, double priorWeight) {
    this.graph = graph;
    this.labelCount = labelCount;
    this.scale = scale;
    this.priorWeight = priorWeight;
  }

  static StagePlan plan(Settings settings) {
    double scale = settings.number("emission_scale", 1, 0.001, 10);
    double priorWeight = settings.number("prior_weight", 0.5, 0, 1);
    return (earlier, weights) ->
        new ForwardDecoder(
            earlier.scorer().graph(), earlier.schema().labels().size(), scale, priorWeight);
  }

  /** The state holds the belief predicted for the next window. */
  @Override
  public StageState start() {
    return new StageState(new float[0], graph.initial().clone(), new long[0]);
  }

  @Override
  public Decision decode(StageState state, Frames scores, int row) {
    int size = graph.size();
    double[] predicted = state.doubles();
    double[] belief = new double[size];
    double peak = Double.NEGATIVE_INFINITY;
    for (int s = 0; s < size; s++) {
      belief[s] = scale * (scores.value(row, s) - priorWeight * graph.logPriors()[s]);
      peak = Math.max(peak, belief[s]);
    }
    double total = 0;
    for (int s = 0; s < size; s++) {
      belief[s] = Math.max(predicted[s], FLOOR) * Math.exp(belief[s] - peak);
      total += belief[s];
    }
    Arrays.fill(predicted, 0);
    float[] activities = new float[labelCount];
    double[] moves = graph.transitions();
    for (int from = 0; from < size; from++) {
      double share = belief[from] / total;
      activities[graph.labels()[from]] += (float) share;
      for (int to = 0; to < size; to++) {
        predicted[to] += share * moves[from * size + to];
      }
    }
    return decide(scores.timesMicros()[row], belief, activities);
  }

  private Decision decide(long timeMicros, double[] belief, float[] activities) {
    int label = 0;
    for (int other = 1; other < labelCount; other++) {
      label = activities[other] > activities[label] ? other : label;
    }
    int best = -1;
    for (int s = 0; s < belief.length; s++) {
      if (graph.labels()[s] == label && (best < 0 || belief[s] > belief[best])) {
        best = s;
      }
    }
    return new Decision(
        timeMicros, label, Math.min(1, activities[label]), graph.units().get(best), activities);
  }
}
