package io.kinestream.models.methods.common.network;

import io.kinestream.models.StreamId;
import io.kinestream.models.methods.common.Augmentation;
import io.kinestream.models.methods.common.SensorLayout;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Draws each epoch's windows from freshly augmented recordings. Neighbouring windows say almost the
 * same, so it takes only some, and more of the rare states. That also bounds an epoch's time and
 * memory however much data there is.
 */
final class ExampleSampler {
  /** The most sensor values that an epoch reads, and that it copies at once. */
  private static final long MAX_EPOCH_VALUES = 50_000_000;

  private static final int MAX_PIECE_VALUES = 5_000_000;

  /** The most features that an epoch holds. */
  private static final int MAX_EPOCH_FEATURES = 200_000_000;

  /** The share of recordings that an epoch restarts midway, since a stream may begin anywhere. */
  private static final double RESTARTS = 0.5;

  private final FrontEnd frontEnd;
  private final double rateHz;
  private final SensorLayout layout;
  private final StateLabels labels;
  private final Sampling sampling;
  private final float[] means;

  /** Runs of segments of one stream, each small enough to copy. Bouts are spliced within one. */
  private final List<List<Segment>> groups = new ArrayList<>();

  /** For each target, its windows in an epoch's data, and the chance that one is drawn. */
  private final double[] available;

  private final double[] chances;

  ExampleSampler(Training training, StateLabels labels, Sampling sampling) {
    this.labels = labels;
    this.sampling = sampling;
    frontEnd = training.stages().frontEnd();
    rateHz = training.schema().rateHz();
    layout = SensorLayout.find(training);
    means = means(training);
    available = new double[labels.stateCount() + labels.choiceCount()];
    for (Segment segment : labels.segments()) {
      labels.targets(segment).runs().forEach(run -> available[run.label()] += run.length());
    }
    double values =
        (double) group(MAX_PIECE_VALUES / training.schema().width()) * training.schema().width();
    double windowsPerSample =
        Math.min(1, MAX_EPOCH_VALUES / values) / (rateHz * frontEnd.hopSeconds());
    Arrays.setAll(available, target -> available[target] * windowsPerSample);
    int windows = Math.min(sampling.windows(), MAX_EPOCH_FEATURES / frontEnd.width());
    double weights =
        Arrays.stream(available)
            .filter(count -> count > 0)
            .map(count -> Math.pow(count, 1 - sampling.balance()))
            .sum();
    chances =
        Arrays.stream(available)
            .map(count -> Math.min(1, windows / weights / Math.pow(count, sampling.balance())))
            .toArray();
  }

  /** Fills the groups, and returns their rows. */
  private long group(int longest) {
    long total = 0;
    int rows = 0;
    StreamId stream = null;
    for (Segment segment : labels.segments()) {
      for (int from = 0; from < segment.labels().length; from += longest) {
        Segment piece = segment.rows(from, Math.min(segment.labels().length, from + longest));
        if (piece.runs().isEmpty()) {
          continue;
        }
        if (!piece.stream().equals(stream) || rows + piece.labels().length > longest) {
          groups.add(new ArrayList<>());
          stream = piece.stream();
          rows = 0;
        }
        groups.get(groups.size() - 1).add(piece);
        rows += piece.labels().length;
        total += piece.labels().length;
      }
    }
    return total;
  }

  /** For each state, the log of the factor by which the draws understate its share. */
  double[] logUndersampling() {
    double[] drawn = drawn();
    return IntStream.range(0, drawn.length)
        .mapToDouble(state -> Math.log(available[state] / drawn[state]))
        .toArray();
  }

  /**
   * The same against the shares of other data, among the states that this data holds. It is 0 for
   * the rest.
   */
  double[] logUndersampling(double[] logShares) {
    double[] drawn = drawn();
    int[] held = IntStream.range(0, drawn.length).filter(state -> drawn[state] > 0).toArray();
    double total = Arrays.stream(drawn).sum();
    double share = Arrays.stream(held).mapToDouble(state -> Math.exp(logShares[state])).sum();
    double[] logs = new double[drawn.length];
    for (int state : held) {
      logs[state] = logShares[state] - Math.log(share * drawn[state] / total);
    }
    return logs;
  }

  /**
   * The windows of each state in an epoch. A choice's are shared among the states that it allows.
   */
  double[] drawn() {
    double[] drawn = new double[labels.stateCount()];
    for (int target = 0; target < available.length; target++) {
      int wanted = target;
      int[] states =
          IntStream.range(0, drawn.length).filter(state -> labels.allows(wanted, state)).toArray();
      double weights = Arrays.stream(states).mapToDouble(this::weight).sum();
      for (int state : states) {
        drawn[state] += available[target] * chances[target] * weight(state) / weights;
      }
    }
    return drawn;
  }

  private double weight(int state) {
    return 1 + available[state] * chances[state];
  }

  EpochExamples draw(SplittableRandom random) {
    EpochExamples examples = new EpochExamples(new ArrayList<>(), new ArrayList<>());
    long values = 0;
    for (int index : shuffled(groups.size(), random)) {
      List<Segment> group = groups.get(index);
      boolean spliced =
          sampling.splicer().share() > 0 && random.nextDouble() < sampling.splicer().share();
      for (Segment segment : spliced ? sampling.splicer().splice(group, rateHz, random) : group) {
        Segment targets = labels.targets(segment);
        int length = targets.labels().length;
        // Dropping part of a hop moves the windows' edges.
        int from =
            random.nextInt((int) Math.min(1 + length / 8, 1 + rateHz * frontEnd.hopSeconds()));
        int restart = random.nextDouble() < RESTARTS ? random.nextInt(from, length) : from;
        add(targets, from, restart, random, examples);
        add(targets, restart, length, random, examples);
      }
      values +=
          group.stream().mapToLong(segment -> (long) segment.labels().length * means.length).sum();
      if (values >= MAX_EPOCH_VALUES) {
        break;
      }
    }
    return examples;
  }

  /** The numbers below a count, in random order. */
  static int[] shuffled(int count, SplittableRandom random) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int other = random.nextInt(i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    return order;
  }

  private void add(
      Segment segment, int from, int to, SplittableRandom random, EpochExamples examples) {
    if (from == to) {
      return;
    }
    boolean unstretched =
        sampling.unstretched() > 0 && random.nextDouble() < sampling.unstretched();
    Augmentation augmentation =
        unstretched ? sampling.augmentation().unstretched() : sampling.augmentation();
    Segment varied = augmentation.vary(segment, from, to, layout, rateHz, random);
    sampling.variation().vary(varied.frames(), layout, means, rateHz, random);
    int[] states = varied.labels();
    for (int row = 0; row < states.length; row++) {
      if (states[row] != Segment.UNLABELLED && random.nextDouble() >= chances[states[row]]) {
        states[row] = Segment.UNLABELLED;
      }
    }
    Segment windows = frontEnd.labelledWindows(varied);
    int width = frontEnd.width();
    for (int row = 0; row < windows.labels().length; row++) {
      if (windows.labels()[row] != Segment.UNLABELLED) {
        examples
            .windows()
            .add(Arrays.copyOfRange(windows.frames().values(), row * width, (row + 1) * width));
        examples.states().add(windows.labels()[row]);
      }
    }
  }

  private static float[] means(Training training) {
    long rows = training.segments().stream().mapToLong(segment -> segment.frames().count()).sum();
    float[] means = new float[training.schema().width()];
    for (int column = 0; column < means.length; column++) {
      double sum = 0;
      for (Segment segment : training.segments()) {
        for (int row = 0; row < segment.frames().count(); row++) {
          sum += segment.frames().value(row, column);
        }
      }
      means[column] = (float) (sum / rows);
    }
    return means;
  }
}
