package io.kinestream.models.methods.motionunits;

import io.kinestream.models.InputException;
import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.math.hmm.Mixtures;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Trained motion units, and the graph that joins the chains of all activities. */
final class UnitScorer implements Scorer {
  /** Added to the count of each succession, so that one unseen in training can still happen. */
  private static final double PSEUDOCOUNT = 0.05;

  private final List<ActivityChain> chains;
  private final double[] follows;
  private final @Nullable Discriminants reduction;
  private final Mixtures mixtures;
  private final int inputs;
  private final int[] stateMixtures;
  private final StateGraph graph;

  /** {@code follows} counts each succession of activities, at {@code from * activities + to}. */
  UnitScorer(
      List<ActivityChain> chains,
      double[] follows,
      @Nullable Discriminants reduction,
      Mixtures mixtures,
      int inputs) {
    this.chains = List.copyOf(chains);
    this.follows = follows;
    this.reduction = reduction;
    this.mixtures = mixtures;
    this.inputs = inputs;
    stateMixtures =
        chains.stream().flatMapToInt(chain -> Arrays.stream(chain.mixtures())).toArray();
    if (Arrays.stream(stateMixtures).anyMatch(index -> index < 0 || index >= mixtures.size())) {
      throw new InputException("Its states name motion units that it does not have.");
    }
    graph = join();
  }

  static UnitScorer of(Weights weights, int activities, int inputs) {
    float[] sizes = weights.floats("chain.sizes", activities);
    float[] cyclic = weights.floats("chain.cyclic", activities);
    List<String> units = weights.texts("state.units");
    int[] indexes = weights.ints("state.mixtures");
    double[] entry = weights.doubles("state.entry");
    double[] stay = weights.doubles("state.stay");
    double[] leave = weights.doubles("state.leave");
    List<ActivityChain> chains = new ArrayList<>();
    int from = 0;
    for (int a = 0; a < activities; a++) {
      int to = from + (int) sizes[a];
      chains.add(
          new ActivityChain(
              units.subList(from, to),
              Arrays.copyOfRange(indexes, from, to),
              cyclic[a] > 0,
              Arrays.copyOfRange(entry, from, to),
              Arrays.copyOfRange(stay, from, to),
              Arrays.copyOfRange(leave, from, to)));
      from = to;
    }
    Discriminants reduction = weights.has("lda") ? Discriminants.of(weights, inputs) : null;
    return new UnitScorer(
        chains,
        weights.doubles("follows"),
        reduction,
        Mixtures.of(weights, "units", reduction == null ? inputs : reduction.outputs()),
        inputs);
  }

  Weights weights() {
    Weights.Builder weights =
        Weights.builder()
            .put("chain.sizes", chains.stream().mapToInt(ActivityChain::size).toArray())
            .put(
                "chain.cyclic", chains.stream().mapToInt(chain -> chain.cyclic() ? 1 : 0).toArray())
            .put("state.units", graph.units())
            .put("state.mixtures", stateMixtures)
            .put("state.entry", ofStates(ActivityChain::entry))
            .put("state.stay", ofStates(ActivityChain::stay))
            .put("state.leave", ofStates(ActivityChain::leave))
            .put("follows", follows);
    mixtures.store(weights, "units");
    if (reduction != null) {
      reduction.store(weights);
    }
    return weights.build();
  }

  /** This scorer with one more activity, which follows and precedes any other equally. */
  UnitScorer with(ActivityChain added) {
    int old = chains.size();
    double[] more = new double[(old + 1) * (old + 1)];
    for (int from = 0; from < old; from++) {
      System.arraycopy(follows, from * old, more, from * (old + 1), old);
      more[from * (old + 1) + old] =
          Arrays.stream(follows, from * old, (from + 1) * old).sum() / old;
    }
    return new UnitScorer(
        Stream.concat(chains.stream(), Stream.of(added)).toList(),
        more,
        reduction,
        mixtures,
        inputs);
  }

  List<ActivityChain> chains() {
    return chains;
  }

  Mixtures mixtures() {
    return mixtures;
  }

  /** Windows in the space that the mixtures describe. */
  FeatureSequence reduce(FeatureSequence windows) {
    return reduction == null ? windows : reduction.project(windows);
  }

  @Override
  public StateGraph graph() {
    return graph;
  }

  @Override
  public Session open() {
    return (features, rows) -> {
      float[] byMixture = mixtures.score(reduce(new FeatureSequence(inputs, rows, features)));
      float[] scores = new float[rows * stateMixtures.length];
      for (int row = 0; row < rows; row++) {
        for (int s = 0; s < stateMixtures.length; s++) {
          scores[row * stateMixtures.length + s] =
              byMixture[row * mixtures.size() + stateMixtures[s]];
        }
      }
      return scores;
    };
  }

  private double[] ofStates(Function<ActivityChain, double[]> part) {
    return chains.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
  }

  private StateGraph join() {
    int size = stateMixtures.length;
    int count = chains.size();
    int[] labels =
        IntStream.range(0, count)
            .flatMap(a -> IntStream.range(0, chains.get(a).size()).map(s -> a))
            .toArray();
    double[] entry = ofStates(ActivityChain::entry);
    double[] initial = new double[size];
    double[] moves = new double[size * size];
    int first = 0;
    for (int a = 0; a < count; a++) {
      ActivityChain chain = chains.get(a);
      double[] within = chain.hmm().moves();
      double total = Arrays.stream(follows, a * count, (a + 1) * count).sum() + count * PSEUDOCOUNT;
      for (int s = 0; s < chain.size(); s++) {
        int row = (first + s) * size;
        initial[first + s] = 1.0 / count / chain.size();
        for (int to = 0; to < size; to++) {
          moves[row + to] =
              chain.leave()[s]
                  * (follows[a * count + labels[to]] + PSEUDOCOUNT)
                  / total
                  * entry[to];
        }
        for (int to = 0; to < chain.size(); to++) {
          moves[row + first + to] += (1 - chain.leave()[s]) * within[s * chain.size() + to];
        }
      }
      first += chain.size();
    }
    return new StateGraph(
        labels,
        chains.stream().flatMap(chain -> chain.units().stream()).toList(),
        initial,
        moves,
        new double[size]);
  }
}
