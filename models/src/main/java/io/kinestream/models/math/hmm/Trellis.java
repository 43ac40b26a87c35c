package io.kinestream.models.math.hmm;

import java.util.Arrays;

/**
 * The forward, backward and Viterbi passes over one sequence. Values are logarithms, because in a
 * left-right model the only path to the exit may be thousands of nats behind the leader. Sums are
 * still taken in the linear domain wherever that cannot underflow.
 */
final class Trellis {
  private static final double SAFE_SUM = 1e-200;
  private static final double SAFE_LOG = -Math.log(SAFE_SUM);
  private static final double UNSEEN = 1e-12;

  private final Hmm hmm;
  private final float[] emissions;
  private final int size;
  private final int length;
  private final double[] alpha;
  private final double[] logs;
  private final double[] scaled;
  private double peak;
  private double[] entry;
  private double[] exit;
  private final boolean fits;
  private final double logLikelihood;

  /** Runs the forward pass, given each row's log density in each state. */
  Trellis(Hmm hmm, float[] emissions) {
    this.hmm = hmm;
    this.emissions = emissions;
    size = hmm.size();
    length = emissions.length / size;
    alpha = new double[emissions.length];
    logs = new double[size];
    scaled = new double[size];
    entry = hmm.entry();
    exit = hmm.exit();
    double total = forward();
    fits = total > Double.NEGATIVE_INFINITY;
    if (!fits) {
      entry = Hmm.filled(size, 1.0 / size);
      exit = Hmm.filled(size, 1);
      total = forward();
    }
    logLikelihood = total;
  }

  double logLikelihood() {
    return logLikelihood;
  }

  /** Whether the sequence is long enough to get from an entry to an exit. */
  boolean fits() {
    return fits;
  }

  /** Returns each row's posterior over states, and adds the expected count of each move. */
  double[] posteriors(double[] moveCounts) {
    double[] gamma = new double[alpha.length];
    double[] beta = Arrays.stream(exit).map(Math::log).toArray();
    for (int t = length - 1; t >= 0; t--) {
      boolean last = t == length - 1;
      if (!last) {
        for (int s = 0; s < size; s++) {
          logs[s] = beta[s] + emissions[(t + 1) * size + s];
        }
        rescale();
      }
      for (int s = 0; s < size; s++) {
        if (!last) {
          beta[s] = logDot(hmm.moves(), s * size, 1);
        }
        double share = Math.exp(alpha[t * size + s] + beta[s] - logLikelihood);
        gamma[t * size + s] = share;
        if (!last && share > UNSEEN) {
          countMoves(s, share, beta[s], moveCounts);
        }
      }
    }
    return gamma;
  }

  int[] bestPath() {
    double[] logMoves = Arrays.stream(hmm.moves()).map(Math::log).toArray();
    double[] best = new double[size];
    int[] origins = new int[emissions.length];
    Arrays.setAll(best, s -> Math.log(entry[s]) + emissions[s]);
    for (int t = 1; t < length; t++) {
      System.arraycopy(best, 0, logs, 0, size);
      for (int to = 0; to < size; to++) {
        int origin = 0;
        for (int from = 1; from < size; from++) {
          if (logs[from] + logMoves[from * size + to]
              > logs[origin] + logMoves[origin * size + to]) {
            origin = from;
          }
        }
        origins[t * size + to] = origin;
        best[to] = logs[origin] + logMoves[origin * size + to] + emissions[t * size + to];
      }
    }
    int[] path = new int[length];
    int end = 0;
    for (int s = 1; s < size; s++) {
      end = best[s] + Math.log(exit[s]) > best[end] + Math.log(exit[end]) ? s : end;
    }
    path[length - 1] = end;
    for (int t = length - 1; t > 0; t--) {
      path[t - 1] = origins[t * size + path[t]];
    }
    return path;
  }

  private double forward() {
    for (int s = 0; s < size; s++) {
      alpha[s] = Math.log(entry[s]) + emissions[s];
    }
    for (int t = 1; t <= length; t++) {
      System.arraycopy(alpha, (t - 1) * size, logs, 0, size);
      rescale();
      for (int s = 0; s < size && t < length; s++) {
        alpha[t * size + s] = logDot(hmm.moves(), s, size) + emissions[t * size + s];
      }
    }
    return logDot(exit, 0, 1);
  }

  private void countMoves(int from, double share, double beta, double[] counts) {
    double[] moves = hmm.moves();
    int row = from * size;
    if (peak - beta < SAFE_LOG) {
      double factor = share * Math.exp(peak - beta);
      for (int to = 0; to < size; to++) {
        counts[row + to] += factor * moves[row + to] * scaled[to];
      }
    } else {
      for (int to = 0; to < size; to++) {
        counts[row + to] += share * Math.exp(Math.log(moves[row + to]) + logs[to] - beta);
      }
    }
  }

  private void rescale() {
    peak = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      peak = log > peak ? log : peak;
    }
    for (int s = 0; s < size; s++) {
      scaled[s] = logs[s] - peak > -700 ? Math.exp(logs[s] - peak) : 0;
    }
  }

  /** The log of the sum over states of {@code weights[start + s * stride] * exp(logs[s])}. */
  private double logDot(double[] weights, int start, int stride) {
    double sum = 0;
    for (int s = 0; s < size; s++) {
      sum += weights[start + s * stride] * scaled[s];
    }
    if (sum > SAFE_SUM) {
      return peak + Math.log(sum);
    }
    double top = Double.NEGATIVE_INFINITY;
    for (int s = 0; s < size; s++) {
      top = weights[start + s * stride] > 0 ? Math.max(top, logs[s]) : top;
    }
    if (top == Double.NEGATIVE_INFINITY) {
      return top;
    }
    sum = 0;
    for (int s = 0; s < size; s++) {
      double weight = weights[start + s * stride];
      sum += weight > 0 ? weight * Math.exp(logs[s] - top) : 0;
    }
    return top + Math.log(sum);
  }
}
