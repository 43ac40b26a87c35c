package io.kinestream.models.methods.lightann;

import io.kinestream.models.math.dl4j.Architecture;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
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
  private final int hidden;
  private final double l2;
  private final int iterations;
  private final BalancedWindows.Choice choice;

  LightAnnPlan(Settings settings) {
    hidden = settings.integer("hidden", 100, 1, 4096);
    l2 = settings.number("l2", 2, 0, 1e6);
    iterations = settings.integer("iterations", 150, 1, 100_000);
    choice = BalancedWindows.Choice.of(settings, 12_000);
  }

  @Override
  public Weights fit(Training training) {
    Examples examples =
        new BalancedWindows(training.segments(), training.stages(), choice)
            .requireTwoActivities()
            .draw(new Random(training.seed()), 1);
    Standardizer standardizer = Standardizer.fit(examples);
    MultiLayerNetwork network = architecture(training.stages()).untrained(training.seed());
    Progress progress = training.progress();
    double[] best;
    try (FullBatchCost cost =
        new FullBatchCost(
            network, standardizer.apply(examples), training.schema().labels().size(), l2)) {
      best =
          new ConjugateGradient(cost)
              .minimise(
                  network.params().toDoubleVector(),
                  iterations,
                  (iteration, value) -> {
                    progress.advance("Training", iteration, iterations);
                    progress.curve("loss", iteration, value);
                  });
    }
    float[] parameters = new float[best.length];
    for (int i = 0; i < best.length; i++) {
      parameters[i] = (float) best[i];
    }
    return Architecture.store(parameters, standardizer, BalancedWindows.graph(training));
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
