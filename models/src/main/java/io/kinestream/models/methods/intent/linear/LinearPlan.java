package io.kinestream.models.methods.intent.linear;

import io.kinestream.models.InputException;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.LabelledSteps;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Trains linear classifiers of the next step. The first serves every step. The mode-specific
 * variant adds one for each current activity and kind of event, which knows only the activities
 * that followed there.
 */
public final class LinearPlan implements StagePlan {
  private static final int MAX_FEATURES = 2048;

  /** With fewer steps than this, a mode falls back on the first classifier. */
  private static final int MIN_STEPS = 20;

  /** Equal priors would let one stray label in a mode weigh as much as all its other steps. */
  private static final int MIN_STEPS_OF_LABEL = 3;

  private final LinearMethod method;
  private final boolean modeSpecific;
  private final int maxExamples;

  public LinearPlan(Settings settings, LinearMethod method) {
    this.method = method;
    modeSpecific = settings.flag("mode_specific", false);
    maxExamples = settings.integer("max_examples", 30_000, 2, 10_000_000);
  }

  @Override
  public Weights fit(Training training) {
    GaitFrontEnd frontEnd = GaitFrontEnd.of(training.stages());
    int width = width(frontEnd);
    if (width > MAX_FEATURES) {
      throw new InputException(
          "A linear intent_scorer takes at most "
              + MAX_FEATURES
              + " features, not "
              + width
              + ". Use the intent_front_end of type heuristic, or fewer channels.");
    }
    Examples examples =
        new LabelledSteps(training.segments(), training.stages(), modeSpecific)
            .requireSome()
            .draw(new Random(training.seed()), maxExamples, 1);
    int[] contexts =
        IntStream.range(0, examples.count())
            .map(row -> LinearScorer.context(frontEnd, examples.features(), row * examples.width()))
            .toArray();
    Standardizer standardizer = Standardizer.fit(examples);
    standardizer.apply(examples);
    List<double[]> classifiers = new ArrayList<>(classifier(examples, frontEnd));
    int[] chosen = new int[LinearScorer.contexts(frontEnd)];
    // The guesser has one answer for each activity, whatever the event.
    int together = method.usesFeatures() ? 1 : GaitFrontEnd.EVENT_KINDS;
    for (int first = GaitFrontEnd.EVENT_KINDS;
        modeSpecific && first < chosen.length;
        first += together) {
      int group = first / together;
      int[] rows =
          IntStream.range(0, contexts.length)
              .filter(row -> contexts[row] / together == group)
              .toArray();
      if (rows.length >= MIN_STEPS) {
        Arrays.fill(chosen, first, first + together, classifiers.size() / frontEnd.modes());
        classifiers.addAll(classifier(examples.rows(rows), frontEnd));
      }
      training.progress().advance("Training intents", first + together, chosen.length);
    }
    Weights.Builder weights =
        Weights.builder()
            .put("chosen", chosen)
            .put("classifiers", classifiers.stream().flatMapToDouble(Arrays::stream).toArray());
    standardizer.store(weights);
    return weights.build();
  }

  /** The weights and the bias of each label. */
  private List<double[]> classifier(Examples examples, GaitFrontEnd frontEnd) {
    int width = width(frontEnd);
    int[] counts = new int[frontEnd.modes()];
    Arrays.stream(examples.labels()).forEach(label -> counts[label]++);
    int least = Math.min(MIN_STEPS_OF_LABEL, Arrays.stream(counts).max().orElseThrow());
    List<Integer> known =
        IntStream.range(0, counts.length).filter(label -> counts[label] >= least).boxed().toList();
    int[] used =
        IntStream.range(0, examples.count())
            .filter(row -> known.contains(examples.labels()[row]))
            .toArray();
    double[][] rows =
        Arrays.stream(used)
            .mapToObj(
                row ->
                    IntStream.range(0, width)
                        .mapToDouble(i -> examples.features()[row * examples.width() + i])
                        .toArray())
            .toArray(double[][]::new);
    int[] classes = Arrays.stream(used).map(row -> known.indexOf(examples.labels()[row])).toArray();
    double[][] learnt =
        known.size() == 1 ? new double[1][width + 1] : method.fit(rows, classes, known.size());
    double[] never = new double[width + 1];
    never[width] = LinearScorer.NEVER;
    return IntStream.range(0, counts.length)
        .mapToObj(label -> known.contains(label) ? learnt[known.indexOf(label)] : never)
        .toList();
  }

  private int width(GaitFrontEnd frontEnd) {
    return method.usesFeatures() ? frontEnd.signalWidth() : 0;
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    GaitFrontEnd frontEnd = GaitFrontEnd.of(earlier);
    int[] chosen = weights.ints("chosen");
    IntSummaryStatistics range = Arrays.stream(chosen).summaryStatistics();
    if (chosen.length != LinearScorer.contexts(frontEnd) || range.getMin() < 0) {
      throw new InputException("Its intent classifiers do not fit its labels.");
    }
    float[] classifiers =
        weights.floats(
            "classifiers", (range.getMax() + 1L) * frontEnd.modes() * (width(frontEnd) + 1));
    return new LinearScorer(
        LabelledSteps.graph(earlier.schema()),
        frontEnd,
        Standardizer.of(weights, frontEnd.width()),
        width(frontEnd),
        chosen,
        classifiers);
  }
}
