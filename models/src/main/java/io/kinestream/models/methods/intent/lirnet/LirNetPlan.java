package io.kinestream.models.methods.intent.lirnet;

import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.methods.common.EarlyStopping;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.LabelledSteps;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.Random;

/** Trains LIR-Net with Adam, on a new draw of steps each epoch. */
public final class LirNetPlan implements StagePlan {
  private static final int JUDGING_EXAMPLES = 2000;

  private final LirNetLayers layers;
  private final int maxExamples;
  private final int transitionalWeight;
  private final EarlyStopping stopping;

  public LirNetPlan(Settings settings) {
    layers = LirNetLayers.of(settings);
    maxExamples = settings.integer("max_examples", 4000, 2, 10_000_000);
    transitionalWeight = settings.integer("transitional_weight", 2, 1, 20);
    stopping = EarlyStopping.of(settings, 12, 32);
  }

  @Override
  public Weights fit(Training training) {
    Stages stages = training.stages();
    GaitFrontEnd frontEnd = GaitFrontEnd.of(stages);
    LirNet network = LirNet.untrained(layers, frontEnd, training.seed());
    Random random = new Random(training.seed());
    EarlyStopping.Split split = stopping.split(training.segments(), random);
    LabelledSteps fitted =
        new LabelledSteps(split.fitted(), stages, layers.modeSpecific())
            .repeatTransitional(transitionalWeight);
    LabelledSteps heldOut =
        new LabelledSteps(split.judging(), stages, layers.modeSpecific())
            .repeatTransitional(transitionalWeight);
    // If only those held out have walked, they are needed for learning.
    LabelledSteps steps = (fitted.isEmpty() ? heldOut : fitted).requireSome();
    int judged = Math.min(maxExamples, JUDGING_EXAMPLES);
    Standardizer standardizer = standardizer(steps.draw(random, judged), frontEnd);
    Examples judging = standardizer.apply(heldOut.draw(random, judged));
    float[] parameters =
        stopping.fit(
            network, () -> standardizer.apply(steps.draw(random, maxExamples)), judging, training);
    return Architecture.store(parameters, standardizer, LabelledSteps.graph(training.schema()));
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
        () -> LirNet.trained(layers, frontEnd, parameters));
  }
}
