package io.kinestream.models.methods.lightann;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;

/**
 * Decides each window by its own scores alone, as the paper does.
 *
 * @param corrections added to each state's score. A network that learnt from balanced draws takes
 *     every activity to be equally common, and these put back how common each was in training
 */
record InstantDecoder(StateGraph graph, int labelCount, float[] corrections) implements Decoder {
  static StagePlan plan(Settings settings) {
    double weight = settings.number("prior_correction", 0, 0, 1);
    return (earlier, weights) -> {
      StateGraph graph = earlier.scorer().graph();
      float[] corrections = new float[graph.size()];
      for (int s = 0; weight > 0 && s < corrections.length; s++) {
        corrections[s] = (float) (weight * (Math.log(graph.initial()[s]) - graph.logPriors()[s]));
      }
      return new InstantDecoder(graph, earlier.schema().labels().size(), corrections);
    };
  }

  @Override
  public StageState start() {
    return StageState.of(0, 0, 0);
  }

  @Override
  public Decision decode(StageState state, Frames scores, int row) {
    float peak = Float.NEGATIVE_INFINITY;
    for (int s = 0; s < graph.size(); s++) {
      peak = Math.max(peak, scores.value(row, s) + corrections[s]);
    }
    float[] beliefs = new float[labelCount];
    float total = 0;
    for (int s = 0; s < graph.size(); s++) {
      float share = (float) Math.exp(scores.value(row, s) + corrections[s] - peak);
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
