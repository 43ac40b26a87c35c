package io.kinestream.models.methods.common.network;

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

  private record Piece(Segment segment, int from, int to) {}

  private final FrontEnd frontEnd;
  private final double rateHz;
  private final SensorLayout device;
  private final Augmentation augmentation;
  private final List<Piece> pieces = new ArrayList<>();
  private final double[] available;
  private final double[] chances;

  /**
   * Prepares to draw up to about {@code wanted} windows an epoch.
   *
   * @param segments samples labelled with states
   */
  ExampleSampler(
      Training training,
      List<Segment> segments,
      int stateCount,
      Augmentation augmentation,
      int wanted) {
    this.augmentation = augmentation;
    frontEnd = training.stages().frontEnd();
    rateHz = training.schema().rateHz();
    device = SensorLayout.find(training);
    available = new double[stateCount];
    int longest = MAX_PIECE_VALUES / training.schema().width();
    double values = 0;
    for (Segment segment : segments) {
      for (int from = 0; from < segment.labels().length; from += longest) {
        int to = Math.min(segment.labels().length, from + longest);
        if (Arrays.stream(segment.labels(), from, to)
            .anyMatch(state -> state != Segment.UNLABELLED)) {
          pieces.add(new Piece(segment, from, to));
          values += (double) (to - from) * training.schema().width();
        }
      }
      segment.runs().forEach(run -> available[run.label()] += run.length());
    }
    double windowsPerSample =
        Math.min(1, MAX_EPOCH_VALUES / values) / (rateHz * frontEnd.hopSeconds());
    Arrays.setAll(available, state -> available[state] * windowsPerSample);
    int windows = Math.min(wanted, MAX_EPOCH_FEATURES / frontEnd.width());
    double roots = Arrays.stream(available).map(Math::sqrt).sum();
    chances =
        Arrays.stream(available)
            .map(count -> Math.min(1, windows / roots / Math.sqrt(count)))
            .toArray();
  }

  /** For each state, the log of the factor by which the draws understate its share. */
  double[] logUndersampling() {
    return Arrays.stream(chances).map(chance -> -Math.log(chance)).toArray();
  }

  /**
   * The same against the shares of other data, among the states that this data holds. It is 0 for
   * the rest.
   */
  double[] logUndersampling(double[] logShares) {
    int[] held =
        IntStream.range(0, available.length).filter(state -> available[state] > 0).toArray();
    double drawn =
        Arrays.stream(held).mapToDouble(state -> available[state] * chances[state]).sum();
    double share = Arrays.stream(held).mapToDouble(state -> Math.exp(logShares[state])).sum();
    double[] logs = new double[available.length];
    for (int state : held) {
      logs[state] = logShares[state] - Math.log(share * available[state] * chances[state] / drawn);
    }
    return logs;
  }

  EpochExamples draw(SplittableRandom random) {
    EpochExamples examples = new EpochExamples(new ArrayList<>(), new ArrayList<>());
    long values = 0;
    for (int index : shuffled(pieces.size(), random)) {
      Piece piece = pieces.get(index);
      int length = piece.to() - piece.from();
      // Dropping part of a hop moves the windows' edges.
      int from =
          piece.from()
              + random.nextInt((int) Math.min(1 + length / 8, 1 + rateHz * frontEnd.hopSeconds()));
      int restart = random.nextDouble() < RESTARTS ? random.nextInt(from, piece.to()) : from;
      add(piece.segment(), from, restart, random, examples);
      add(piece.segment(), restart, piece.to(), random, examples);
      values += (long) length * piece.segment().frames().width();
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
    Segment varied = augmentation.vary(segment, from, to, device, rateHz, random);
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
}
