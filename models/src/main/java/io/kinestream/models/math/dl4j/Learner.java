package io.kinestream.models.math.dl4j;

import io.kinestream.models.InputException;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A network in training. Its inputs have a row for each example. */
public interface Learner {
  long MAX_PARAMETERS = 50_000_000;

  /** Takes one step on a minibatch, and returns the mean loss before it. */
  double learn(INDArray inputs, INDArray targets);

  /** A new array with a row of probabilities for each example. */
  INDArray output(INDArray inputs);

  /** A copy of the weights. */
  float[] parameters();

  /** Refuses a network that is too large, before anything is allocated for it. */
  static void requireTrainable(long parameters) {
    if (parameters > MAX_PARAMETERS) {
      throw new InputException(
          "The network would have "
              + parameters
              + " weights, and the limit is "
              + MAX_PARAMETERS
              + ". Use smaller layers, fewer channels or shorter windows.");
    }
  }
}
