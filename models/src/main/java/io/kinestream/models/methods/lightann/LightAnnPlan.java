package io.kinestream.models.methods.lightann;

import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.methods.common.EarlyStopping;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.nn.weights.WeightInit;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.learning.config.NoOp;
import org.nd4j.linalg.lossfunctions.LossFunctions;

/** One layer of tanh units and a sigmoid for each activity, trained on one batch (section 3.1). */
final class LightAnnPlan implements StagePlan {
  /** The examples behind each point of an error curve, as a share of those that train. */
  private static final double JUDGING_SHARE = 0.1;

  private static final int CURVE_POINTS = 30;

  private final int hidden;
  private final double l2;
  private final int iterations;
  private final double heldOut;
  private final BalancedWindows.Choice choice;

  LightAnnPlan(Settings settings) {
    hidden = settings.integer("hidden", 100, 1, 4096);
    l2 = settings.number("l2", 2, 0, 1e6);
    iterations = settings.integer("iterations", 150, 1, 100_000);
    heldOut = settings.number("held_out", 0, 0, 0.5);
    choice = BalancedWindows.Choice.of(settings, 12_000);
  }

  @Override
  public Weights fit(Training training) {
    Random random = new Random(training.seed());
    EarlyStopping.Split split =
        heldOut > 0
            ? EarlyStopping.split(training.segments(), heldOut, random)
            : new EarlyStopping.Split(training.segments(), List.of());
    Examples examples = BalancedWindows.toFit(split.fitted(), training, choice).draw(random, 1);
    Standardizer standardizer = Standardizer.fit(examples);
    standardizer.apply(examples);
    Examples fitted = examples.spread((int) Math.ceil(JUDGING_SHARE * examples.count()));
    Examples judging =
        standardizer.apply(
            new BalancedWindows(split.judging(), training.stages(), choice)
                .draw(random, JUDGING_SHARE));
    MultiLayerNetwork network = architecture(training.stages()).untrained(training.seed());
    Progress progress = training.progress();
    double[] best;
    try (FullBatchCost cost =
        new FullBatchCost(network, examples, training.schema().labels().size(), l2)) {
      best =
          new ConjugateGradient(cost)
              .minimise(
                  network.params().toDoubleVector(),
                  iterations,
                  (iteration, value, point) -> {
                    progress.advance("Training", iteration, iterations);
                    progress.curve("loss", iteration, value);
                    if ((iteration - 1) % Math.max(1, iterations / CURVE_POINTS) == 0
                        || iteration == iterations) {
                      progress.curve(
                          EarlyStopping.TRAINING_ERROR, iteration, cost.error(point, fitted));
                      if (judging.count() > 0) {
                        progress.curve(
                            EarlyStopping.HELD_OUT_ERROR, iteration, cost.error(point, judging));
                      }
                    }
                  });
    }
    return Architecture.store(
        FullBatchCost.floats(best), standardizer, BalancedWindows.graph(training));
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    return architecture(earlier).scorer(weights, earlier.frontEnd().width());
  }

  Architecture architecture(Stages stages) {
    int inputs = stages.frontEnd().width();
    int outputs = stages.schema().labels().size();
    return new Architecture(
        seed ->
            new NeuralNetConfiguration.Builder()
                .seed(seed)
                .weightInit(WeightInit.XAVIER)
                .updater(new NoOp())
                .list()
                .layer(
                    new DenseLayer.Builder()
                        .nIn(inputs)
                        .nOut(hidden)
                        .activation(Activation.TANH)
                        .build())
                .layer(
                    new OutputLayer.Builder(LossFunctions.LossFunction.XENT)
                        .nIn(hidden)
                        .nOut(outputs)
                        .activation(Activation.SIGMOID)
                        .build())
                .build(),
        UnaryOperator.identity());
  }
}
