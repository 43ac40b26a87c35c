package io.kinestream.models.methods.intent.linear;

import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;

/**
 * Scores a step with the linear classifier of its context: its current activity and kind of event.
 *
 * @param features how many of a row's first columns the classifiers use
 * @param chosen the classifier of each context
 * @param classifiers by classifier and label, the weights and then the bias
 */
record LinearScorer(
    StateGraph graph,
    GaitFrontEnd frontEnd,
    Standardizer standardizer,
    int features,
    int[] chosen,
    float[] classifiers)
    implements Scorer {
  /** The score of a label that a classifier does not know. */
  static final float NEVER = -1e30f;

  static int contexts(GaitFrontEnd frontEnd) {
    return (frontEnd.modes() + 1) * GaitFrontEnd.EVENT_KINDS;
  }

  /** Contexts without a current activity come first. */
  static int context(GaitFrontEnd frontEnd, float[] rows, int offset) {
    return (frontEnd.mode(rows, offset) - GaitFrontEnd.NO_MODE) * GaitFrontEnd.EVENT_KINDS
        + frontEnd.kind(rows, offset);
  }

  @Override
  public Session open() {
    float[] step = new float[frontEnd.width()];
    int labels = graph.size();
    return (values, rows) -> {
      float[] scores = new float[rows * labels];
      for (int row = 0; row < rows; row++) {
        standardizer.apply(values, row * step.length, step);
        int at = chosen[context(frontEnd, values, row * step.length)] * labels * (features + 1);
        for (int label = 0; label < labels; label++) {
          double sum = 0;
          for (int i = 0; i < features; i++) {
            sum += classifiers[at++] * step[i];
          }
          scores[row * labels + label] = (float) (sum + classifiers[at++]);
        }
      }
      return scores;
    };
  }
}
