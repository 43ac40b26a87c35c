package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.signal.Frames;

/**
 * The likelihood of the latest frames under each HMM. A ring holds each frame's emissions, so they
 * are computed once and serve every window that contains the frame.
 *
 * <p>A frame in the ring is, for each model, its emissions divided by the largest and the log of
 * that largest; then the posture scores.
 */
final class SlidingLikelihoods {
  private static final double RESCALE_BELOW = 1e-100;
  private static final float NEGLIGIBLE = -40;

  private final int models;
  private final int states;
  private final int postures;
  private final int length;
  private final int frameSize;
  private final double[][] entry;
  private final double[][][] arrivals;

  SlidingLikelihoods(ClassHmms hmms, int length) {
    this.length = length;
    models = hmms.models();
    states = hmms.states();
    postures = hmms.postures();
    frameSize = models * (states + 1) + postures;
    entry = new double[models][states];
    arrivals = new double[models][states][states];
    for (int m = 0; m < models; m++) {
      for (int to = 0; to < states; to++) {
        entry[m][to] = hmms.entry(m, to);
        for (int from = 0; from < states; from++) {
          arrivals[m][to][from] = hmms.move(m, from, to);
        }
      }
    }
  }

  int length() {
    return length;
  }

  long ringSize() {
    return (long) length * frameSize;
  }

  /** Stores the scores of the frame with this number, counted from zero. */
  void add(float[] ring, long frame, Frames scores, int row) {
    int at = (int) (frame % length) * frameSize;
    float[] values = scores.values();
    int from = row * scores.width();
    for (int m = 0; m < models; m++, from += states, at += states + 1) {
      float peak = values[from];
      for (int s = 1; s < states; s++) {
        peak = values[from + s] > peak ? values[from + s] : peak;
      }
      for (int s = 0; s < states; s++) {
        float log = values[from + s] - peak;
        ring[at + s] = log > NEGLIGIBLE ? (float) Math.exp(log) : 0;
      }
      ring[at + states] = peak;
    }
    System.arraycopy(values, from, ring, at, postures);
  }

  /** Each model's log likelihood of the window that ends with the last of {@code seen} frames. */
  double[] logLikelihoods(float[] ring, long seen) {
    int count = (int) Math.min(seen, length);
    int oldest = (int) ((seen - count) % length);
    double[] logs = new double[models];
    double[] alpha = new double[states];
    double[] next = new double[states];
    for (int m = 0; m < models; m++) {
      double sum = 1;
      for (int i = 0; i < count; i++) {
        int at = (oldest + i) % length * frameSize + m * (states + 1);
        double gain = 1;
        if (sum < RESCALE_BELOW) {
          logs[m] += Math.log(sum);
          gain = 1 / sum;
        }
        sum = 0;
        for (int s = 0; s < states; s++) {
          float emission = ring[at + s];
          next[s] =
              emission == 0
                  ? 0
                  : gain * emission * (i == 0 ? entry[m][s] : dot(alpha, arrivals[m][s]));
          sum += next[s];
        }
        logs[m] += ring[at + states];
        double[] spare = alpha;
        alpha = next;
        next = spare;
      }
      logs[m] += Math.log(sum);
    }
    return logs;
  }

  /** The log likelihood of the window under a still activity's posture. */
  double posture(float[] ring, long seen, int index) {
    double sum = 0;
    for (int i = 0; i < Math.min(seen, length) && index < postures; i++) {
      sum += ring[i * frameSize + models * (states + 1) + index];
    }
    return sum;
  }

  private static double dot(double[] left, double[] right) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < left.length; i += 2) {
      even += left[i] * right[i];
      odd += left[i + 1] * right[i + 1];
    }
    return even + odd + (i < left.length ? left[i] * right[i] : 0);
  }
}
