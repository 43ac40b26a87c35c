package io.kinestream.models.methods.intent.lirnet;

import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.methods.common.EarlyStopping;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.LabelledSteps;
import io.kinestream.models.methods.intent.features.StepVariation;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Trains LIR-Net or its rival with Adam, on a new draw of steps each epoch. */
public final class LirNetPlan implements StagePlan {
  private static final int JUDGING_EXAMPLES = 2000;

  private final ImageLayers layers;
  private final int maxExamples;
  private final int transitionalWeight;
  private final boolean decay;
  private final @Nullable StepVariation variation;
  private final EarlyStopping stopping;

  public LirNetPlan(Settings settings, ImageLayers layers) {
    this.layers = layers;
    maxExamples = settings.integer("max_examples", 4000, 2, 10_000_000);
    transitionalWeight = settings.integer("transitional_weight", 2, 1, 20);
    decay = settings.flag("decay", false);
    variation = settings.flag("augment", false) ? StepVariation.read(settings) : null;
    stopping = EarlyStopping.of(settings, 12, 32);
  }

  @Override
  public Weights fit(Training training) {
    Stages stages = training.stages();
    GaitFrontEnd frontEnd = GaitFrontEnd.of(stages);
    LirNet network = LirNet.untrained(layers, frontEnd, training.seed());
    Random random = new Random(training.seed());
    EarlyStopping.Split split = stopping.split(training.segments(), random);
    LabelledSteps fitted = new LabelledSteps(split.fitted(), stages, layers.modeSpecific());
    LabelledSteps heldOut = new LabelledSteps(split.judging(), stages, layers.modeSpecific());
    // If only those held out have walked, they are needed for learning.
    LabelledSteps steps = (fitted.isEmpty() ? heldOut : fitted).requireSome();
    int judged = Math.min(maxExamples, JUDGING_EXAMPLES);
    Standardizer standardizer = standardizer(steps.draw(random, judged, 1), frontEnd);
    Examples judging = standardizer.apply(heldOut.draw(random, judged, transitionalWeight));
    Supplier<Examples> draws = draws(steps, training, random);
    PrimitiveIterator.OfInt epochsLeft =
        IntStream.iterate(stopping.epochs(), left -> left - 1).iterator();
    float[] parameters =
        stopping.fit(
            network,
            () -> {
              if (decay) {
                network.setLearningRate(
                    layers.learningRate() * epochsLeft.nextInt() / stopping.epochs());
              }
              return standardizer.apply(draws.get());
            },
            judging,
            training);
    return Architecture.store(parameters, standardizer, LabelledSteps.graph(training.schema()));
  }

  private Supplier<Examples> draws(LabelledSteps steps, Training training, Random random) {
    if (variation == null) {
      return () -> steps.draw(random, maxExamples, transitionalWeight);
    }
    StepVariation.Epochs epochs = variation.over(steps, training);
    return () -> steps.draw(epochs, random, maxExamples, transitionalWeight);
  }

  /** Scales each band of each channel as a whole, and leaves the one-hot activity as it is. */
  private static Standardizer standardizer(Examples examples, GaitFrontEnd frontEnd) {
    int frames = LirNetLayers.image(frontEnd).frames();
    Standardizer fitted = Standardizer.fit(examples, column -> column / frames);
    Arrays.fill(fitted.means(), frontEnd.signalWidth(), frontEnd.width(), 0);
    Arrays.fill(fitted.factors(), frontEnd.signalWidth(), frontEnd.width(), 1);
    return fitted;
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    Natives.prepareThread();
    GaitFrontEnd frontEnd = GaitFrontEnd.of(earlier);
    float[] parameters = weights.floats(Architecture.PARAMETERS, layers.size(frontEnd));
    return new LirNetScorer(
        LabelledSteps.graph(earlier.schema()),
        Standardizer.of(weights, frontEnd.width()),
        layers,
        () -> LirNet.trained(layers, frontEnd, parameters));
  }
}
