package io.kinestream.models.methods.common.network;

import io.kinestream.models.InputException;
import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;

/** Trains and adapts a dense network that scores the phases of each activity. */
public final class StateNetworkPlan implements StagePlan {
  private static final int MAX_LAYERS = 4;

  /** The most probability that adapting leaves to absent activities, so that a label still wins. */
  private static final float MOST_SPARED = 0.3f;

  private final List<Integer> hidden;
  private final BoutPhases phases;
  private final RestLabels rest;
  private final Sampling sampling;

  private final NetworkTrainer trainer;
  private final NetworkTrainer adaptation;

  public StateNetworkPlan(Settings settings) {
    hidden =
        settings.tree("hidden").isArray()
            ? settings.integers("hidden", List.of(), 1, 4096)
            : List.of(settings.integer("hidden", 128, 1, 4096));
    if (hidden.isEmpty() || hidden.size() > MAX_LAYERS) {
      throw settings.refuse("hidden", "must list the units of 1 to " + MAX_LAYERS + " layers");
    }
    int epochs = settings.integer("epochs", 30, 1, 1000);
    phases = BoutPhases.read(settings);
    rest = new RestLabels(settings.texts("rest"));
    sampling = Sampling.read(settings);

    double rate = settings.number("learning_rate", 0.002, 1e-6, 1);
    double mixup = settings.number("mixup", 0.2, 0, 4);
    double dropout = settings.number("dropout", 0.1, 0, 0.9);
    trainer = new NetworkTrainer(epochs, rate, mixup, dropout);
    adaptation =
        new NetworkTrainer(
            settings.integer("adapt_epochs", 10, 1, 1000),
            settings.number("adapt_learning_rate", 0.0002, 1e-6, 1),
            mixup,
            dropout);
  }

  @Override
  public Weights fit(Training training) {
    StateLabels labels = new StateLabels(training, phases, rest, null);
    FrontEnd frontEnd = training.stages().frontEnd();
    ExampleSampler sampler = new ExampleSampler(training, labels, sampling);
    SplittableRandom random = new SplittableRandom(training.seed());
    Standardizer standardizer = requireSome(sampler.draw(random), frontEnd).standardizer(frontEnd);
    StateNetwork shape = new StateNetwork(frontEnd.width(), hidden, labels.stateCount());
    float[] parameters =
        trainer.train(
            shape,
            shape.randomParameters(random),
            () -> sampler.draw(random).standardized(standardizer),
            NetworkTrainer.labels(labels),
            random,
            training.progress());
    return Architecture.store(
            shape.shifted(parameters, sampler.logUndersampling(), 1),
            standardizer,
            labels.graph(training.schema().samplesIn(frontEnd.hopSeconds())))
        .toBuilder()
        .put("phases", labels.phases())
        .build();
  }

  /**
   * Trains on a little at a low rate. The new data says little about the activities that it lacks,
   * so their probabilities are taught to stay as the trained network gives them, unless they would
   * outweigh the label. Every step still wears them away, so the more are absent the lower the
   * rate.
   */
  @Override
  public Weights adapt(Training training, Weights trained) {
    FrontEnd frontEnd = training.stages().frontEnd();
    requireSameShape(trained, frontEnd.width());
    StateLabels labels = new StateLabels(training, phases, rest, trained.ints("phases"));
    ExampleSampler sampler = new ExampleSampler(training, labels, sampling);
    SplittableRandom random = new SplittableRandom(training.seed());
    requireSome(sampler.draw(random), frontEnd);
    Standardizer standardizer = Standardizer.of(trained, frontEnd.width());
    StateNetwork shape = new StateNetwork(frontEnd.width(), hidden, labels.stateCount());
    // A few minutes show how a wearer moves, but not how common each activity is.
    double[] undersampling = sampler.logUndersampling(StateGraph.of(trained).logPriors());
    float[] before = shape.shifted(trained.floats("parameters"), undersampling, -1);
    MultiLayerNetwork original = shape.build(before, new org.nd4j.linalg.learning.config.NoOp());
    float[] after =
        adaptation
            .slowed(Math.pow(shareOfActivities(labels, sampler.drawn()), 2))
            .train(
                shape,
                before,
                () -> sampler.draw(random).standardized(standardizer),
                sparingAbsent(NetworkTrainer.labels(labels), original, sampler.drawn()),
                random,
                training.progress());
    original.close();
    return trained.toBuilder().put("parameters", shape.shifted(after, undersampling, 1)).build();
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    FrontEnd frontEnd = earlier.frontEnd();
    Scorer scorer =
        new StateNetwork(frontEnd.width(), hidden, StateGraph.of(weights).size()).scorer(weights);
    return frontEnd.decoderFeatures() == 0
        ? scorer
        : new ScoresAndFeatures(scorer, frontEnd.width(), frontEnd.decoderFeatures());
  }

  private void requireSameShape(Weights trained, int inputs) {
    int[] used = trained.ints("phases");
    List<String> units = Arrays.stream(used).mapToObj(phases::unit).toList();
    if (!units.equals(StateGraph.of(trained).units())
        || trained.floats("parameters").length
            != new StateNetwork(inputs, hidden, used.length).parameterCount()) {
      throw new InputException(
          "Adapting keeps the network's shape, so it cannot change the features, scorer.hidden, or the number of phases.");
    }
  }

  /** The share of the network's activities that the data holds. */
  private static double shareOfActivities(StateLabels labels, double[] drawn) {
    long all = IntStream.range(0, drawn.length).map(labels::activityOf).distinct().count();
    long held =
        IntStream.range(0, drawn.length)
            .filter(state -> drawn[state] > 0)
            .map(labels::activityOf)
            .distinct()
            .count();
    return (double) held / all;
  }

  /** A teacher who leaves the states that are never drawn with the original's probabilities. */
  private static NetworkTrainer.Teacher sparingAbsent(
      NetworkTrainer.Teacher labels, MultiLayerNetwork original, double[] drawn) {
    return (examples, learner) -> {
      float[][] labelled = labels.targets(examples, learner);
      float[][] targets = StateNetwork.probabilities(original, examples.windows());
      for (int row = 0; row < targets.length; row++) {
        float spared = 0;
        for (int state = 0; state < drawn.length; state++) {
          targets[row][state] *= drawn[state] > 0 ? 0 : 1;
          spared += targets[row][state];
        }
        float kept = Math.min(spared, MOST_SPARED);
        for (int state = 0; state < drawn.length; state++) {
          targets[row][state] *= spared > kept ? kept / spared : 1;
          targets[row][state] += labelled[row][state] * (1 - kept);
        }
      }
      return targets;
    };
  }

  private static EpochExamples requireSome(EpochExamples examples, FrontEnd frontEnd) {
    if (examples.count() == 0) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "The labelled stretches are too short to train on: none holds a window, which comes every %.3g s.",
              frontEnd.hopSeconds()));
    }
    return examples;
  }
}
