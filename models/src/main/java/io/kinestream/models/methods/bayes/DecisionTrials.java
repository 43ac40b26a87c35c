package io.kinestream.models.methods.bayes;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The paper's experiment: many single decisions on stretches whose class is known to be one of the
 * recogniser's. It measures error and speed against the threshold, and is not a live figure.
 */
public final class DecisionTrials {
  private final SequentialDecoder decoder;
  private final ContextTransitions recogniser;
  private final Histograms histograms;
  private final List<String> labels;
  private final List<Bout> bouts = new ArrayList<>();
  private final List<Change> changes = new ArrayList<>();
  private int labelledRows;

  /** The share of wrong decisions, and the mean count of samples that a decision took. */
  public record Outcome(double error, double samples) {}

  /** Hears one decision on a transition. Each is named by its two activities. */
  public interface Listener {
    void decided(String truth, String answer);
  }

  /** {@code before} counts the labelled rows of all earlier bouts. */
  private record Bout(Frames scores, Segment.Run run, int before) {}

  /** {@code context} is the activity recogniser's answer as the transition begins. */
  private record Change(Frames scores, Succession.Example example, Decision context) {}

  /**
   * Scores labelled samples.
   *
   * @throws InputException if the model was trained with another kind of recipe
   */
  public DecisionTrials(Stages stages, List<Segment> segments) {
    if (!(stages.decoder() instanceof SequentialDecoder sequential)
        || !(stages.transitions() instanceof ContextTransitions context)) {
      throw new InputException(
          "This model has no Bayesian recognisers. Train one with --recipe "
              + ContextBayes.RECIPE
              + ".");
    }
    decoder = sequential;
    recogniser = context;
    labels = stages.schema().labels();
    histograms = context.histograms();
    try (Scorer.Session session = histograms.open()) {
      for (Segment samples : segments) {
        Segment windows = stages.frontEnd().windows(samples);
        collect(windows, session.score(windows.frames(), histograms.width()));
      }
    }
    if (bouts.isEmpty()) {
      throw new InputException("The labelled stretches are too short for a decision.");
    }
  }

  private void collect(Segment windows, Frames scores) {
    for (Segment.Run run : windows.runs()) {
      bouts.add(new Bout(scores, run, labelledRows));
      labelledRows += run.length();
    }
    StageState state = decoder.start();
    List<Decision> answers =
        IntStream.range(0, scores.count())
            .mapToObj(row -> decoder.decode(state, scores, row))
            .toList();
    for (Succession.Example example : Succession.examples(windows, histograms.reach())) {
      changes.add(new Change(scores, example, answers.get(example.first())));
    }
  }

  /** The labelled changes in the data; none if the model knows no transition. */
  public int changes() {
    return histograms.transitions().isEmpty() ? 0 : changes.size();
  }

  /** Decides activities from consecutive samples of one bout, starting anywhere in the data. */
  public Outcome activities(double threshold, int trials, long seed) {
    BeliefRule rule = decoder.rule().withThreshold(threshold);
    Random random = new Random(seed);
    int[] starts = bouts.stream().mapToInt(Bout::before).toArray();
    double[] belief = new double[histograms.labels()];
    double wrong = 0;
    double samples = 0;
    for (int trial = 0; trial < trials; trial++) {
      int drawn = random.nextInt(labelledRows);
      int found = Arrays.binarySearch(starts, drawn);
      Bout bout = bouts.get(found >= 0 ? found : -found - 2);
      Arrays.fill(belief, 1.0 / belief.length);
      int used = 0;
      int best;
      do {
        // A decision that reaches the bout's end goes on from its start.
        int row = bout.run().from() + (drawn - bout.before() + used++) % bout.run().length();
        best = rule.update(belief, bout.scores().values(), row * histograms.width());
      } while (!rule.decides(belief[best], used));
      wrong += best == bout.run().label() ? 0 : 1;
      samples += used;
    }
    return new Outcome(wrong / trials, samples / trials);
  }

  /**
   * Decides transitions from samples drawn at random around a labelled change. The context is the
   * recognised activity, never the label; a weight of 0 means no context.
   */
  public Outcome transitions(double threshold, double weight, int trials, long seed) {
    return transitions(
        recogniser.rule().withThreshold(threshold), weight, trials, seed, (truth, answer) -> {});
  }

  /** Decides transitions in the same way, with the model's own threshold and context weight. */
  public void confuse(int trials, long seed, Listener listener) {
    transitions(
        recogniser.rule(),
        recogniser.weight(),
        trials,
        seed,
        (truth, answer) -> listener.decided(name(truth), name(answer)));
  }

  private String name(Succession change) {
    return labels.get(change.from()) + " > " + labels.get(change.to());
  }

  private Outcome transitions(
      BeliefRule rule,
      double weight,
      int trials,
      long seed,
      BiConsumer<Succession, Succession> decided) {
    List<Succession> classes = histograms.transitions();
    Random random = new Random(seed);
    double[] belief = new double[classes.size()];
    double wrong = 0;
    double samples = 0;
    for (int trial = 0; trial < trials; trial++) {
      Change change = changes.get(trial % changes.size());
      Succession.Example example = change.example();
      ContextPrior.fill(
          belief,
          c -> recogniser.valid().allows(change.context().label(), classes.get(c)),
          weight,
          change.context().confidence());
      int used = 0;
      int best;
      do {
        int row = example.first() + random.nextInt(example.end() - example.first());
        best =
            rule.update(
                belief, change.scores().values(), row * histograms.width() + histograms.labels());
      } while (!rule.decides(belief[best], ++used));
      decided.accept(example.succession(), classes.get(best));
      wrong += classes.get(best).equals(example.succession()) ? 0 : 1;
      samples += used;
    }
    return new Outcome(wrong / trials, samples / trials);
  }

  /** The share of changes at whose start the recognised activity was the labelled one. */
  public double contextAccuracy() {
    return changes.stream()
        .mapToInt(
            change -> change.context().label() == change.example().succession().from() ? 1 : 0)
        .average()
        .orElse(0);
  }
}
