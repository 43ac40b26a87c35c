package io.kinestream.models.math.hmm;

import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Trains several models at once, each on its own sequences, so that states with one mixture pool
 * their data. Floors are constraints of the maximisation and not pseudocounts, and whatever got no
 * data keeps its parameters, so a step never lowers the likelihood.
 */
public final class BaumWelch {
  private static final double LEAST_PROBABILITY = 1e-4;
  private static final double LEAST_VARIANCE = 1e-6;
  private static final double LEAST_WEIGHT = 1e-3;
  private static final double IGNORED_SHARE = 1e-7;
  private static final double ROWS_TO_SPLIT = 60;
  private static final double SPLIT_DEVIATIONS = 0.3;

  private final List<List<FeatureSequence>> sequences;
  private final Moments overall;
  private final float[] floors;

  /**
   * The outcome of one step.
   *
   * @param logLikelihood of all sequences before the step, for each row
   * @param visits for each model, the expected rows in each state
   * @param endings for each model, the expected sequences that end in each state
   */
  public record Step(
      HmmSet set, double logLikelihood, List<double[]> visits, List<double[]> endings) {}

  /**
   * Prepares training.
   *
   * @param sequences for each model, its sequences; a model may have none
   * @param varianceFloor the least variance, as a share of each feature's variance over all data
   */
  public BaumWelch(List<List<FeatureSequence>> sequences, int width, double varianceFloor) {
    this.sequences = sequences;
    overall = new Moments(width);
    sequences.stream()
        .flatMap(List::stream)
        .forEach(rows -> overall.addAll(rows.values(), rows.count()));
    floors = new float[width];
    for (int d = 0; d < width; d++) {
      floors[d] = (float) Math.max(LEAST_VARIANCE, varianceFloor * overall.variance(d));
    }
  }

  /**
   * Gives each mixture one Gaussian, from a first guess at the state of every row. A mixture with
   * no rows gets the mean and variance of all the data.
   *
   * @param paths for each model and each of its sequences, the states
   */
  public HmmSet start(List<Hmm> models, List<List<int[]>> paths) {
    int count =
        1 + models.stream().flatMapToInt(hmm -> Arrays.stream(hmm.mixtures())).max().orElseThrow();
    List<Moments> moments = Stream.generate(() -> new Moments(floors.length)).limit(count).toList();
    for (int m = 0; m < models.size(); m++) {
      for (int i = 0; i < sequences.get(m).size(); i++) {
        FeatureSequence rows = sequences.get(m).get(i);
        int[] path = paths.get(m).get(i);
        for (int row = 0; row < rows.count(); row++) {
          moments
              .get(models.get(m).mixtures()[path[row]])
              .add(rows.values(), row * rows.width(), 1);
        }
      }
    }
    return new HmmSet(
        models,
        new Mixtures(
            moments.stream()
                .map(seen -> List.of(gaussian(1, seen.weight() > 0 ? seen : overall)))
                .toList()));
  }

  /**
   * Takes some steps, doubles each mixture that has the data for it, and repeats up to a limit.
   *
   * @param task what progress calls this work and its learning curve
   */
  public Step train(HmmSet start, int gaussians, int iterations, Progress progress, String task) {
    int total = iterations * (1 + Integer.SIZE - Integer.numberOfLeadingZeros(gaussians - 1));
    HmmSet set = start;
    for (int done = 1; ; done++) {
      Step step = step(set);
      progress.advance(task, done, total);
      progress.curve(task + ": log likelihood", done, step.logLikelihood());
      if (done == total) {
        return step;
      }
      set = done % iterations == 0 ? split(step, gaussians) : step.set();
    }
  }

  /** One expectation and maximisation. */
  public Step step(HmmSet set) {
    Mixtures mixtures = set.mixtures();
    Moments[] moments = new Moments[mixtures.gaussians()];
    Arrays.setAll(moments, g -> new Moments(floors.length));
    List<Counts> counts = new ArrayList<>();
    for (int m = 0; m < sequences.size(); m++) {
      Counts model = new Counts(set.models().get(m), mixtures, moments);
      sequences.get(m).forEach(model::add);
      counts.add(model);
    }
    List<List<Mixtures.Gaussian>> updated = new ArrayList<>();
    for (int m = 0; m < mixtures.size(); m++) {
      updated.add(
          update(
              mixtures.get(m),
              Arrays.copyOfRange(moments, mixtures.first(m), mixtures.first(m + 1))));
    }
    return new Step(
        new HmmSet(counts.stream().map(Counts::updated).toList(), new Mixtures(updated)),
        counts.stream().mapToDouble(model -> model.logLikelihood).sum()
            / Math.max(1, overall.weight()),
        counts.stream().map(model -> model.visits).toList(),
        counts.stream().map(model -> model.endings).toList());
  }

  private List<Mixtures.Gaussian> update(List<Mixtures.Gaussian> old, Moments[] moments) {
    double[] weights = old.stream().mapToDouble(Mixtures.Gaussian::weight).toArray();
    maximise(
        weights, Arrays.stream(moments).mapToDouble(Moments::weight).toArray(), 0, weights.length);
    List<Mixtures.Gaussian> mixture = new ArrayList<>();
    for (int g = 0; g < weights.length; g++) {
      mixture.add(
          moments[g].weight() > LEAST_WEIGHT
              ? gaussian(weights[g], moments[g])
              : new Mixtures.Gaussian(weights[g], old.get(g).mean(), old.get(g).variance()));
    }
    return mixture;
  }

  private Mixtures.Gaussian gaussian(double weight, Moments moments) {
    float[] mean = new float[floors.length];
    float[] variance = new float[floors.length];
    for (int d = 0; d < floors.length; d++) {
      mean[d] = (float) moments.mean(d);
      variance[d] = (float) Math.max(floors[d], moments.variance(d));
    }
    return new Mixtures.Gaussian(weight, mean, variance);
  }

  private static HmmSet split(Step step, int limit) {
    Mixtures mixtures = step.set().mixtures();
    double[] rows = new double[mixtures.size()];
    for (int m = 0; m < step.visits().size(); m++) {
      int[] used = step.set().models().get(m).mixtures();
      for (int s = 0; s < used.length; s++) {
        rows[used[s]] += step.visits().get(m)[s];
      }
    }
    List<List<Mixtures.Gaussian>> grown = new ArrayList<>();
    for (int m = 0; m < mixtures.size(); m++) {
      List<Mixtures.Gaussian> mixture = new ArrayList<>(mixtures.get(m));
      mixture.sort(Comparator.comparingDouble(Mixtures.Gaussian::weight).reversed());
      for (int g = 0; g < mixtures.get(m).size() && mixture.size() < limit; g++) {
        Mixtures.Gaussian whole = mixture.get(g);
        if (whole.weight() * rows[m] >= ROWS_TO_SPLIT) {
          mixture.set(g, half(whole, SPLIT_DEVIATIONS));
          mixture.add(half(whole, -SPLIT_DEVIATIONS));
        }
      }
      grown.add(mixture);
    }
    return new HmmSet(step.set().models(), new Mixtures(grown));
  }

  private static Mixtures.Gaussian half(Mixtures.Gaussian whole, double deviations) {
    float[] mean = whole.mean().clone();
    for (int d = 0; d < mean.length; d++) {
      mean[d] += (float) (deviations * Math.sqrt(whole.variance()[d]));
    }
    return new Mixtures.Gaussian(whole.weight() / 2, mean, whole.variance());
  }

  /** Replaces part of a distribution by the likeliest one that keeps its zeros and the floor. */
  private static void maximise(double[] shares, double[] counts, int from, int to) {
    if (Arrays.stream(counts, from, to).sum() < LEAST_WEIGHT) {
      return;
    }
    boolean[] floored = new boolean[to - from];
    for (boolean settled = false; !settled; ) {
      double mass = 1;
      double total = 0;
      for (int i = from; i < to; i++) {
        mass -= floored[i - from] ? LEAST_PROBABILITY : 0;
        total += floored[i - from] ? 0 : counts[i];
      }
      settled = true;
      for (int i = from; i < to; i++) {
        if (shares[i] > 0 && !floored[i - from]) {
          double share = mass * counts[i] / total;
          floored[i - from] = share < LEAST_PROBABILITY;
          settled &= !floored[i - from];
          shares[i] = Math.max(share, LEAST_PROBABILITY);
        }
      }
    }
  }

  /** The expected counts of one model. */
  private static final class Counts {
    private final Hmm hmm;
    private final Mixtures all;
    private final Mixtures own;
    private final Moments[] moments;
    private final double[] starts;
    private final double[] moves;
    private final double[] visits;
    private final double[] endings;
    private double logLikelihood;

    Counts(Hmm hmm, Mixtures all, Moments[] moments) {
      this.hmm = hmm;
      this.all = all;
      this.moments = moments;
      own = all.select(hmm.mixtures());
      starts = new double[hmm.size()];
      moves = new double[hmm.moves().length];
      visits = new double[hmm.size()];
      endings = new double[hmm.size()];
    }

    void add(FeatureSequence rows) {
      int size = hmm.size();
      float[] emissions = new float[rows.count() * size];
      float[][] components = new float[rows.count()][own.gaussians()];
      for (int row = 0; row < rows.count(); row++) {
        own.score(rows.values(), row * rows.width(), components[row], emissions, row * size);
      }
      Trellis trellis = new Trellis(hmm, emissions);
      logLikelihood += trellis.logLikelihood();
      double[] gamma = trellis.posteriors(moves);
      for (int s = 0; s < size; s++) {
        starts[s] += trellis.fits() ? gamma[s] : 0;
        endings[s] += gamma[gamma.length - size + s];
      }
      for (int row = 0; row < rows.count(); row++) {
        for (int s = 0; s < size; s++) {
          double share = gamma[row * size + s];
          visits[s] += share;
          int shift = all.first(hmm.mixtures()[s]) - own.first(s);
          for (int g = own.first(s); g < own.first(s + 1) && share > IGNORED_SHARE; g++) {
            double log = components[row][g] - emissions[row * size + s];
            double part = log > Mixtures.NEGLIGIBLE ? share * Math.exp(log) : 0;
            if (part > IGNORED_SHARE) {
              moments[g + shift].add(rows.values(), row * rows.width(), part);
            }
          }
        }
      }
    }

    Hmm updated() {
      int size = hmm.size();
      double[] entry = hmm.entry().clone();
      double[] next = hmm.moves().clone();
      maximise(entry, starts, 0, size);
      for (int from = 0; from < size; from++) {
        maximise(next, moves, from * size, (from + 1) * size);
      }
      return new Hmm(hmm.mixtures(), entry, next, hmm.exit());
    }
  }
}
