package io.kinestream.models.methods.common.network;

import io.kinestream.models.InputException;
import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.methods.common.Augmentation;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Trains and adapts a dense network that scores the phases of each activity. */
public final class StateNetworkPlan implements StagePlan {
  /** The chance of a move between states that the labels never show. */
  private static final double UNSEEN_MOVE = 1e-9;

  private final int hidden;
  private final int epochWindows;
  private final BoutPhases phases;
  private final Augmentation augmentation;
  private final NetworkTrainer trainer;
  private final NetworkTrainer adaptation;

  public StateNetworkPlan(Settings settings) {
    hidden = settings.integer("hidden", 128, 1, 4096);
    int epochs = settings.integer("epochs", 30, 1, 1000);
    epochWindows = settings.integer("epoch_windows", 24_000, 100, 1_000_000);
    phases = BoutPhases.read(settings);
    augmentation = Augmentation.read(settings);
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
    // Only the phases that occur become states.
    int[] used =
        training.segments().stream()
            .flatMapToInt(
                segment ->
                    Arrays.stream(phases.states(segment, training.schema().rateHz())).distinct())
            .filter(phase -> phase != Segment.UNLABELLED)
            .distinct()
            .sorted()
            .toArray();
    List<Segment> segments = withStates(training, used);
    FrontEnd frontEnd = training.stages().frontEnd();
    ExampleSampler sampler =
        new ExampleSampler(training, segments, used.length, augmentation, epochWindows);
    SplittableRandom random = new SplittableRandom(training.seed());
    Standardizer standardizer = requireSome(sampler.draw(random), frontEnd).standardizer(frontEnd);
    StateNetwork shape = new StateNetwork(frontEnd.width(), hidden, used.length);
    float[] parameters =
        trainer.train(
            shape,
            shape.randomParameters(random),
            () -> sampler.draw(random).standardized(standardizer),
            NetworkTrainer.labels(used.length),
            random,
            training.progress());
    return Architecture.store(
            shape.shifted(parameters, sampler.logUndersampling(), 1),
            standardizer,
            graph(training, segments, used))
        .toBuilder()
        .put("phases", used)
        .build();
  }

  /**
   * Trains on a little at a low rate. The new data says nothing about the activities that it lacks,
   * so their probabilities are taught to stay as the trained network gives them.
   */
  @Override
  public Weights adapt(Training training, Weights trained) {
    int[] used = trained.ints("phases");
    requireSameShape(trained, used, training.stages().frontEnd().width());
    List<Segment> segments = withStates(training, used);
    FrontEnd frontEnd = training.stages().frontEnd();
    ExampleSampler sampler =
        new ExampleSampler(training, segments, used.length, augmentation, epochWindows);
    SplittableRandom random = new SplittableRandom(training.seed());
    requireSome(sampler.draw(random), frontEnd);
    Standardizer standardizer = Standardizer.of(trained, frontEnd.width());
    StateNetwork shape = new StateNetwork(frontEnd.width(), hidden, used.length);
    // A few minutes show how a wearer moves, but not how common each activity is.
    double[] undersampling = sampler.logUndersampling(StateGraph.of(trained).logPriors());
    float[] before = shape.shifted(trained.floats("parameters"), undersampling, -1);
    Set<Integer> shown = new HashSet<>();
    segments.forEach(segment -> segment.runs().forEach(run -> shown.add(run.label())));
    MultiLayerNetwork original = shape.build(before, new org.nd4j.linalg.learning.config.NoOp());
    float[] after =
        adaptation.train(
            shape,
            before,
            () -> sampler.draw(random).standardized(standardizer),
            draw -> sparingAbsent(draw, original, shown),
            random,
            training.progress());
    original.close();
    return trained.toBuilder().put("parameters", shape.shifted(after, undersampling, 1)).build();
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    return new StateNetwork(earlier.frontEnd().width(), hidden, StateGraph.of(weights).size())
        .scorer(weights);
  }

  private void requireSameShape(Weights trained, int[] used, int inputs) {
    List<String> units = Arrays.stream(used).mapToObj(phases::unit).toList();
    if (!units.equals(StateGraph.of(trained).units())
        || trained.floats("parameters").length
            != new StateNetwork(inputs, hidden, used.length).parameterCount()) {
      throw new InputException(
          "Adapting keeps the network's shape, so it cannot change the features, scorer.hidden, or the number of phases.");
    }
  }

  private static float[][] sparingAbsent(
      EpochExamples draw, MultiLayerNetwork original, Set<Integer> shown) {
    if (draw.count() == 0) {
      return new float[0][];
    }
    float[][] targets;
    try (INDArray windows = Nd4j.create(draw.windows().toArray(float[][]::new))) {
      targets = original.output(windows).toFloatMatrix();
    }
    for (int row = 0; row < targets.length; row++) {
      float spared = 0;
      for (int state = 0; state < targets[row].length; state++) {
        targets[row][state] *= shown.contains(state) ? 0 : 1;
        spared += targets[row][state];
      }
      targets[row][draw.states().get(row)] = Math.max(0, 1 - spared);
    }
    return targets;
  }

  /** The segments with each sample labelled by the index of its phase among those used. */
  private List<Segment> withStates(Training training, int[] used) {
    List<Segment> segments = new ArrayList<>();
    for (Segment segment : training.segments()) {
      int[] states = phases.states(segment, training.schema().rateHz());
      Arrays.setAll(
          states, row -> Math.max(Segment.UNLABELLED, Arrays.binarySearch(used, states[row])));
      segments.add(new Segment(segment.stream(), segment.frames(), states));
    }
    return segments;
  }

  private StateGraph graph(Training training, List<Segment> segments, int[] used) {
    int hop = training.schema().samplesIn(training.stages().frontEnd().hopSeconds());
    List<int[]> sequences = new ArrayList<>();
    for (Segment segment : segments) {
      sequences.add(
          IntStream.rangeClosed(1, segment.labels().length / hop)
              .map(i -> segment.labels()[i * hop - 1])
              .toArray());
    }
    StateGraph counted =
        StateGraph.count(
            Arrays.stream(used).map(phase -> phase / phases.count()).toArray(),
            Arrays.stream(used).mapToObj(phases::unit).toList(),
            sequences,
            UNSEEN_MOVE);
    double[] moves =
        Arrays.stream(counted.transitions()).map(chance -> Math.max(chance, UNSEEN_MOVE)).toArray();
    return new StateGraph(
        counted.labels(), counted.units(), counted.initial(), moves, counted.logPriors());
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
