package io.kinestream.models.methods.lightann;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.plan.StagePlan;

/** Decides each window by its own scores alone, as the paper does. */
record InstantDecoder(StateGraph graph, int labelCount) implements Decoder {
  static StagePlan plan() {
    return (earlier, weights) ->
        new InstantDecoder(earlier.scorer().graph(), earlier.schema().labels().size());
  }

  @Override
  public StageState start() {
    return StageState.of(0, 0, 0);
  }

  @Override
  public Decision decode(StageState state, Frames scores, int row) {
    float peak = Float.NEGATIVE_INFINITY;
    for (int s = 0; s < graph.size(); s++) {
      peak = Math.max(peak, scores.value(row, s));
    }
    float[] beliefs = new float[labelCount];
    float total = 0;
    for (int s = 0; s < graph.size(); s++) {
      float share = (float) Math.exp(scores.value(row, s) - peak);
      beliefs[graph.labels()[s]] += share;
      total += share;
    }
    int best = 0;
    for (int label = 0; label < labelCount; label++) {
      beliefs[label] /= total;
      best = beliefs[label] > beliefs[best] ? label : best;
    }
    return new Decision(scores.timesMicros()[row], best, Math.min(1, beliefs[best]), "", beliefs);
  }
}
