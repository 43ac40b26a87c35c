package io.kinestream.models.math.hmm;

import io.kinestream.models.InputException;
import io.kinestream.models.spi.Weights;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Several mixtures of diagonal Gaussians over the same features. It is immutable. */
public final class Mixtures {
  /** A Gaussian this far below its mixture's best adds nothing that a float can hold. */
  static final float NEGLIGIBLE = -17;

  /** One component of a mixture. */
  public record Gaussian(double weight, float[] mean, float[] variance) {}

  private final List<List<Gaussian>> mixtures;
  private final int width;
  private final int[] firsts;
  private final float[] constants;
  // Held feature by feature, so that the inner loop runs over Gaussians and can use SIMD.
  private final float[][] means;
  private final float[][] halfPrecisions;

  public Mixtures(List<List<Gaussian>> mixtures) {
    this.mixtures = mixtures.stream().map(List::copyOf).toList();
    List<Gaussian> all = mixtures.stream().flatMap(List::stream).toList();
    width = all.get(0).mean().length;
    firsts = new int[mixtures.size() + 1];
    for (int m = 0; m < mixtures.size(); m++) {
      firsts[m + 1] = firsts[m] + mixtures.get(m).size();
    }
    constants = new float[all.size()];
    means = new float[width][all.size()];
    halfPrecisions = new float[width][all.size()];
    for (int g = 0; g < all.size(); g++) {
      Gaussian gaussian = all.get(g);
      double constant = Math.log(gaussian.weight());
      for (int d = 0; d < width; d++) {
        means[d][g] = gaussian.mean()[d];
        halfPrecisions[d][g] = 0.5f / gaussian.variance()[d];
        constant -= 0.5 * Math.log(2 * Math.PI * gaussian.variance()[d]);
      }
      if (!Double.isFinite(constant)) {
        throw new IllegalArgumentException("A Gaussian needs a positive weight and variances.");
      }
      constants[g] = (float) constant;
    }
  }

  /** Reads what {@link #store} wrote under a name. */
  public static Mixtures of(Weights weights, String name, int width) {
    int[] sizes = weights.ints(name + ".sizes");
    long total = Arrays.stream(sizes).asLongStream().sum();
    float[] shares = weights.floats(name + ".weights", total);
    float[] means = weights.floats(name + ".means", total * width);
    float[] variances = weights.floats(name + ".variances", total * width);
    List<List<Gaussian>> mixtures = new ArrayList<>();
    int g = 0;
    for (int size : sizes) {
      if (size < 1) {
        throw new InputException("The weights " + name + " hold an empty mixture.");
      }
      List<Gaussian> mixture = new ArrayList<>();
      for (; mixture.size() < size; g++) {
        mixture.add(
            new Gaussian(
                shares[g],
                Arrays.copyOfRange(means, g * width, (g + 1) * width),
                Arrays.copyOfRange(variances, g * width, (g + 1) * width)));
      }
      mixtures.add(mixture);
    }
    return new Mixtures(mixtures);
  }

  public void store(Weights.Builder weights, String name) {
    List<Gaussian> all = mixtures.stream().flatMap(List::stream).toList();
    FloatBuffer allMeans = FloatBuffer.allocate(all.size() * width);
    FloatBuffer allVariances = FloatBuffer.allocate(all.size() * width);
    for (Gaussian gaussian : all) {
      allMeans.put(gaussian.mean());
      allVariances.put(gaussian.variance());
    }
    weights
        .put(name + ".sizes", mixtures.stream().mapToInt(List::size).toArray())
        .put(name + ".weights", all.stream().mapToDouble(Gaussian::weight).toArray())
        .put(name + ".means", allMeans.array())
        .put(name + ".variances", allVariances.array());
  }

  public int size() {
    return mixtures.size();
  }

  public int width() {
    return width;
  }

  /** The Gaussians of all mixtures together. */
  public int gaussians() {
    return constants.length;
  }

  public List<Gaussian> get(int mixture) {
    return mixtures.get(mixture);
  }

  /** The mixtures with these indexes, in that order. */
  public Mixtures select(int[] indexes) {
    return new Mixtures(Arrays.stream(indexes).mapToObj(mixtures::get).toList());
  }

  /** The log density of every row under every mixture, row after row. */
  public float[] score(FeatureSequence rows) {
    float[] scores = new float[rows.count() * size()];
    float[] components = new float[gaussians()];
    for (int row = 0; row < rows.count(); row++) {
      score(rows.values(), row * width, components, scores, row * size());
    }
    return scores;
  }

  /**
   * Writes one vector's log density under each mixture.
   *
   * @param components receives each Gaussian's log density, its weight included
   */
  public void score(float[] values, int offset, float[] components, float[] scores, int at) {
    System.arraycopy(constants, 0, components, 0, constants.length);
    for (int d = 0; d < width; d++) {
      subtractDistances(values[offset + d], means[d], halfPrecisions[d], components);
    }
    for (int m = 0; m + 1 < firsts.length; m++) {
      scores[at + m] = logSum(components, firsts[m], firsts[m + 1]);
    }
  }

  /** The index of a mixture's first Gaussian among all. */
  int first(int mixture) {
    return firsts[mixture];
  }

  private static void subtractDistances(float value, float[] mean, float[] scale, float[] sums) {
    for (int g = 0; g < mean.length; g++) {
      float difference = value - mean[g];
      sums[g] -= difference * difference * scale[g];
    }
  }

  private static float logSum(float[] logs, int from, int to) {
    int best = from;
    for (int g = from + 1; g < to; g++) {
      best = logs[g] > logs[best] ? g : best;
    }
    double rest = 0;
    for (int g = from; g < to; g++) {
      if (g != best && logs[g] - logs[best] > NEGLIGIBLE) {
        rest += Math.exp(logs[g] - logs[best]);
      }
    }
    return rest == 0 ? logs[best] : (float) (logs[best] + Math.log(1 + rest));
  }
}
