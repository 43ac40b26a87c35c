package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.InputException;
import io.kinestream.models.math.hmm.HmmSet;
import io.kinestream.models.math.hmm.Mixtures;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores each frame once in every state of every activity's HMM. After those columns come the
 * states of the idle model, if there is one, and then the posture of each still activity.
 */
final class ClassHmms implements Scorer {
  /** How often the graph changes activity, for a decoder that follows it in place of a window. */
  private static final double SWITCH = 1e-4;

  private final int labels;
  private final int models;
  private final int states;
  private final int inputs;
  private final double[] entry;
  private final double[] moves;
  private final Mixtures emissions;
  private final int[] still;
  private final @Nullable Mixtures postures;
  private final StateGraph graph;

  ClassHmms(Weights weights, int labels, boolean idle, int states, int moving, int inputs) {
    this.labels = labels;
    this.states = states;
    this.inputs = inputs;
    models = idle ? labels + 1 : labels;
    entry = weights.doubles("entry");
    moves = weights.doubles("moves");
    emissions = Mixtures.of(weights, "states", moving);
    still = weights.ints("still");
    postures =
        weights.has("postures.sizes") ? Mixtures.of(weights, "postures", inputs - moving) : null;
    if (entry.length != models * states
        || moves.length != entry.length * states
        || emissions.size() != entry.length
        || (postures != null && postures.size() != still.length)
        || Arrays.stream(still).anyMatch(label -> label < 0 || label >= labels)) {
      throw new InputException("Its HMMs do not fit its labels and its recipe.");
    }
    graph = join();
  }

  static Weights weights(HmmSet set, int[] still, @Nullable Mixtures postures) {
    Weights.Builder weights =
        Weights.builder()
            .put(
                "entry",
                set.models().stream().flatMapToDouble(hmm -> Arrays.stream(hmm.entry())).toArray())
            .put(
                "moves",
                set.models().stream().flatMapToDouble(hmm -> Arrays.stream(hmm.moves())).toArray())
            .put("still", still);
    set.mixtures().store(weights, "states");
    if (postures != null) {
      postures.store(weights, "postures");
    }
    return weights.build();
  }

  int labels() {
    return labels;
  }

  /** The count of HMMs; if it exceeds the labels, the last is the idle model. */
  int models() {
    return models;
  }

  int states() {
    return states;
  }

  /** The labels whose windows were mostly still in training. */
  int[] still() {
    return still.clone();
  }

  int postures() {
    return postures == null ? 0 : postures.size();
  }

  double entry(int model, int state) {
    return entry[model * states + state];
  }

  double move(int model, int from, int to) {
    return moves[(model * states + from) * states + to];
  }

  @Override
  public StateGraph graph() {
    return graph;
  }

  @Override
  public int width() {
    return emissions.size() + postures();
  }

  @Override
  public Session open() {
    int width = width();
    float[] components =
        new float[Math.max(emissions.gaussians(), postures == null ? 0 : postures.gaussians())];
    return (features, rows) -> {
      float[] scores = new float[rows * width];
      for (int row = 0; row < rows; row++) {
        emissions.score(features, row * inputs, components, scores, row * width);
        if (postures != null) {
          postures.score(
              features,
              row * inputs + emissions.width(),
              components,
              scores,
              row * width + emissions.size());
        }
      }
      return scores;
    };
  }

  private StateGraph join() {
    int size = labels * states;
    double[] initial = Arrays.stream(entry, 0, size).map(share -> share / labels).toArray();
    double[] all = new double[Math.multiplyExact(size, size)];
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        boolean within = from / states == to / states;
        all[from * size + to] =
            SWITCH * initial[to] + (within ? (1 - SWITCH) * moves[from * states + to % states] : 0);
      }
    }
    return new StateGraph(
        IntStream.range(0, size).map(s -> s / states).toArray(),
        Collections.nCopies(size, ""),
        initial,
        all,
        new double[size]);
  }
}
