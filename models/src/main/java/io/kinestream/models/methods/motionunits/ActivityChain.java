package io.kinestream.models.methods.motionunits;

import io.kinestream.models.math.hmm.Hmm;
import java.util.Arrays;
import java.util.List;

/**
 * The states of one activity, each of which is followed by itself or by the next.
 *
 * @param units the name of each state's motion unit
 * @param mixtures the index of each state's mixture
 * @param entry the probability that a bout starts in each state
 * @param stay the probability of staying in each state, given that the bout goes on
 * @param leave the probability that the bout ends after a window in each state
 */
record ActivityChain(
    List<String> units,
    int[] mixtures,
    boolean cyclic,
    double[] entry,
    double[] stay,
    double[] leave) {
  private static final double FIRST_STAY = 0.7;
  private static final double FIRST_LEAVE = 0.01;
  private static final double MOST_LEAVE = 0.5;

  /**
   * A chain before training. A cycle may start and end anywhere, and other chains at their ends.
   */
  static ActivityChain untrained(List<String> units, int[] mixtures, boolean cyclic) {
    int size = units.size();
    double[] entry = new double[size];
    double[] stay = new double[size];
    double[] leave = new double[size];
    Arrays.setAll(entry, s -> cyclic ? 1.0 / size : s == 0 ? 1 : 0);
    Arrays.setAll(stay, s -> cyclic || s < size - 1 ? FIRST_STAY : 1);
    Arrays.setAll(leave, s -> cyclic || s == size - 1 ? FIRST_LEAVE : 0);
    return new ActivityChain(units, mixtures, cyclic, entry, stay, leave);
  }

  int size() {
    return units.size();
  }

  Hmm hmm() {
    int size = size();
    double[] moves = new double[size * size];
    double[] exit = new double[size];
    for (int s = 0; s < size; s++) {
      moves[s * size + s] += stay[s];
      moves[s * size + (s + 1) % size] += 1 - stay[s];
      exit[s] = mayEndIn(s) ? 1 : 0;
    }
    return new Hmm(mixtures, entry, moves, exit);
  }

  /** This chain with what training found. */
  ActivityChain trained(Hmm hmm, double[] visits, double[] endings) {
    int size = size();
    double[] stays = new double[size];
    double[] leaves = new double[size];
    for (int s = 0; s < size; s++) {
      stays[s] = hmm.moves()[s * size + s];
      leaves[s] = mayEndIn(s) ? Math.min(MOST_LEAVE, (endings[s] + 0.5) / (visits[s] + 1)) : 0;
    }
    return new ActivityChain(units, mixtures, cyclic, hmm.entry(), stays, leaves);
  }

  /** The probability that a state lasts for another window. */
  double persistence(int state) {
    return stay[state] * (1 - leave[state]);
  }

  /** This chain with states that persist as given. */
  ActivityChain persisting(double[] persistence) {
    double[] stays = persistence.clone();
    double[] leaves = leave.clone();
    if (!cyclic) {
      stays[size() - 1] = 1;
      leaves[size() - 1] = 1 - persistence[size() - 1];
    }
    return new ActivityChain(units, mixtures, cyclic, entry, stays, leaves);
  }

  private boolean mayEndIn(int state) {
    return cyclic || state == size() - 1;
  }
}
