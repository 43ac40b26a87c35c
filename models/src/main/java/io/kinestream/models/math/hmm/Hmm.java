package io.kinestream.models.math.hmm;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The states of one hidden Markov model. A sequence too short to get from an entry to an exit may
 * start and end in any state.
 *
 * @param mixtures for each state, the index of its mixture; states and models may share one
 * @param entry the probability of starting in each state
 * @param moves the probability of each move, at {@code from * size + to}; training keeps zeros
 * @param exit 1 for a state in which a sequence may end, else 0
 */
public record Hmm(int[] mixtures, double[] entry, double[] moves, double[] exit) {
  public Hmm {
    int size = mixtures.length;
    if (size == 0 || entry.length != size || exit.length != size || moves.length != size * size) {
      throw new IllegalArgumentException("The parts of an HMM differ in size.");
    }
  }

  /** A model in which any state may follow any other, with mixtures numbered from {@code first}. */
  public static Hmm fullyConnected(int first, int size) {
    return new Hmm(
        IntStream.range(first, first + size).toArray(),
        filled(size, 1.0 / size),
        filled(size * size, 1.0 / size),
        filled(size, 1));
  }

  public int size() {
    return mixtures.length;
  }

  /** The log probability of a sequence, summed over all paths. */
  public double logLikelihood(Mixtures all, FeatureSequence sequence) {
    return new Trellis(this, all.select(mixtures).score(sequence)).logLikelihood();
  }

  /** The most probable state for each row. It looks at the whole sequence, so it is not causal. */
  public int[] align(Mixtures all, FeatureSequence sequence) {
    return new Trellis(this, all.select(mixtures).score(sequence)).bestPath();
  }

  static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }
}
