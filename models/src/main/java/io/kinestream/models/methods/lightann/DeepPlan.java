package io.kinestream.models.methods.lightann;

import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.methods.common.EarlyStopping;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Random;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.weights.WeightInit;
import org.nd4j.linalg.learning.config.AdaDelta;

/** Trains a deep network with Adadelta, on a new balanced draw of windows each epoch. */
final class DeepPlan implements StagePlan {
  /** The held-out examples, as a share of an epoch's. */
  private static final double JUDGING_SHARE = 0.25;

  private final DeepLayers layers;
  private final double l2;
  private final BalancedWindows.Choice choice;
  private final EarlyStopping stopping;

  DeepPlan(Settings settings, DeepLayers layers) {
    this.layers = layers;
    l2 = settings.number("l2", 1e-4, 0, 10);
    choice = BalancedWindows.Choice.of(settings, 4000);
    stopping = EarlyStopping.of(settings, 15, 64);
  }

  @Override
  public Weights fit(Training training) {
    Random random = new Random(training.seed());
    Stages stages = training.stages();
    EarlyStopping.Split split = stopping.split(training.segments(), random);
    BalancedWindows windows = BalancedWindows.toFit(split.fitted(), training, choice);
    Standardizer standardizer = Standardizer.fit(windows.draw(random, 1));
    Examples judging =
        new BalancedWindows(split.judging(), stages, choice).draw(random, JUDGING_SHARE);
    float[] parameters =
        stopping.fit(
            architecture(stages).learner(training.seed()),
            () -> standardizer.apply(windows.draw(random, 1)),
            standardizer.apply(judging),
            training);
    return Architecture.store(parameters, standardizer, BalancedWindows.graph(training));
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    return architecture(earlier).scorer(weights, earlier.frontEnd().width());
  }

  private Architecture architecture(Stages stages) {
    WindowFrontEnd frontEnd = BalancedWindows.frontEnd(stages);
    return new Architecture(
        seed ->
            layers.build(
                new NeuralNetConfiguration.Builder()
                    .seed(seed)
                    .weightInit(WeightInit.XAVIER)
                    .updater(new AdaDelta())
                    .l2(l2),
                frontEnd,
                stages.schema().labels().size()),
        rows -> layers.shape(rows, frontEnd.shape().count()));
  }
}
