package io.kinestream.models.spi;

import java.util.Arrays;
import java.util.List;

/**
 * The hidden states of a model and how they follow one another from hop to hop.
 *
 * @param labels for each state, the index of its activity
 * @param units for each state, the name of its motion unit, or an empty string
 * @param initial the probability of starting in each state
 * @param transitions the probability of each move, at {@code from * size + to}
 * @param logPriors the log share of each state in training if scores are posteriors; else zeros
 */
public record StateGraph(
    int[] labels, List<String> units, double[] initial, double[] transitions, double[] logPriors) {
  public StateGraph {
    units = List.copyOf(units);
    int size = labels.length;
    if (size == 0
        || units.size() != size
        || initial.length != size
        || logPriors.length != size
        || transitions.length != (long) size * size) {
      throw new IllegalArgumentException("The parts of a state graph differ in size.");
    }
  }

  public int size() {
    return labels.length;
  }

  /**
   * Counts starts, moves and shares in sequences of states, never across two sequences. A negative
   * state is unlabelled: a move across such a stretch counts as a move between its two ends.
   *
   * @param pseudocount added to every count, so that nothing is impossible
   */
  public static StateGraph count(
      int[] labels, List<String> units, List<int[]> sequences, double pseudocount) {
    int size = labels.length;
    double[] shares = new double[size];
    double[] moves = new double[size * size];
    Arrays.fill(shares, 1);
    Arrays.fill(moves, pseudocount);
    for (int[] sequence : sequences) {
      int previous = -1;
      for (int state : sequence) {
        if (state >= 0) {
          shares[state]++;
          if (previous >= 0) {
            moves[previous * size + state]++;
          }
          previous = state;
        }
      }
    }
    for (int from = 0; from < size; from++) {
      double total = Arrays.stream(moves, from * size, (from + 1) * size).sum();
      for (int to = 0; to < size; to++) {
        moves[from * size + to] /= total;
      }
    }
    double total = Arrays.stream(shares).sum();
    double[] initial = Arrays.stream(shares).map(share -> share / total).toArray();
    return new StateGraph(
        labels, units, initial, moves, Arrays.stream(initial).map(Math::log).toArray());
  }

  /**
   * This graph with no move less likely than a chance, so that any order of activities can be
   * followed.
   */
  public StateGraph withLeastMove(double chance) {
    if (chance == 0) {
      return this;
    }
    double[] moves = Arrays.stream(transitions).map(move -> Math.max(move, chance)).toArray();
    for (int from = 0; from < moves.length; from += size()) {
      double total = Arrays.stream(moves, from, from + size()).sum();
      for (int at = from; at < from + size(); at++) {
        moves[at] /= total;
      }
    }
    return new StateGraph(labels, units, initial, moves, logPriors);
  }

  /** Reads what {@link #store} wrote. */
  public static StateGraph of(Weights weights) {
    return new StateGraph(
        weights.ints("graph.labels"),
        weights.texts("graph.units"),
        weights.doubles("graph.initial"),
        weights.doubles("graph.transitions"),
        weights.doubles("graph.log_priors"));
  }

  public void store(Weights.Builder weights) {
    weights
        .put("graph.labels", labels)
        .put("graph.units", units)
        .put("graph.initial", initial)
        .put("graph.transitions", transitions)
        .put("graph.log_priors", logPriors);
  }
}
