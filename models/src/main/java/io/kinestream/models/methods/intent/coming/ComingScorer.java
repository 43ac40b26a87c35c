package io.kinestream.models.methods.intent.coming;

import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;

/**
 * Joins the network's opinion of the coming activity with the decoder's belief in the present one.
 * An activity that goes on is backed by the belief in it. One that has just begun is also backed by
 * the belief in those that it follows, which is the context prior.
 *
 * @param inputs the columns of a row that the network takes; the beliefs follow them
 * @param successors the chance that one activity is followed by another, at {@code from * labels +
 *     to}
 * @param changeWeight the factor on the odds of an activity that has just begun
 * @param contextWeight the power to which the backing is raised; 0 leaves the network alone
 */
record ComingScorer(
    StateGraph graph,
    Scorer network,
    int inputs,
    float[] successors,
    double changeWeight,
    double contextWeight)
    implements Scorer {
  /** Added to every backing, so that the network can overrule a decoder that is sure and wrong. */
  private static final double LEAST_BACKING = 0.02;

  @Override
  public Session open() {
    Session session = network.open();
    int labels = graph.size();
    int width = inputs + labels;
    return new Session() {
      @Override
      public float[] score(float[] features, int rows) {
        float[] heard = new float[rows * inputs];
        for (int row = 0; row < rows; row++) {
          System.arraycopy(features, row * width, heard, row * inputs, inputs);
        }
        float[] states = session.score(heard, rows);
        float[] scores = new float[rows * labels];
        for (int at = 0; at < scores.length; at++) {
          scores[at] =
              joined(
                  states,
                  at * ComingStates.PHASES,
                  features,
                  at / labels * width + inputs,
                  at % labels);
        }
        return scores;
      }

      @Override
      public void close() {
        session.close();
      }
    };
  }

  private float joined(float[] states, int statesAt, float[] features, int beliefsAt, int label) {
    double present = LEAST_BACKING + features[beliefsAt + label];
    double following = 0;
    for (int from = 0; from < graph.size(); from++) {
      following += features[beliefsAt + from] * successors[from * graph.size() + label];
    }
    double goesOn =
        Math.exp(states[statesAt + ComingStates.STEADY])
            + Math.exp(states[statesAt + ComingStates.ENDING]);
    double begun = Math.exp(states[statesAt + ComingStates.BEGUN]);
    return (float)
        Math.log(
            goesOn * Math.pow(present, contextWeight)
                + changeWeight * begun * Math.pow(present + following, contextWeight));
  }
}
