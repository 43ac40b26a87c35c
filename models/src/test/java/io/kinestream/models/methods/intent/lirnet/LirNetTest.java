package io.kinestream.models.methods.intent.lirnet;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Sgd;

class LirNetTest {
  private static final List<String> CHANNELS = List.of("gyro_rs_y", "gyro_ls_y");

  private static GaitFrontEnd frontEnd(Recipe recipe, double rateHz) {
    Natives.prepareThread();
    StagePlan plan = requireNonNull(recipe.plans().get(Role.INTENT_FRONT_END));
    Stages none =
        new Stages(new Schema(CHANNELS, rateHz, List.of("level", "stairs", "ramp")), Map.of());
    return (GaitFrontEnd)
        plan.load(none, plan.fit(new Training(List.of(), none, 1, Progress.SILENT)));
  }

  private static ImageLayers layers(Recipe recipe) {
    Settings settings = new Settings("", (ObjectNode) recipe.tree().required("intent_scorer"));
    return recipe.name().equals("resnet18") ? ResNetLayers.of(settings) : LirNetLayers.of(settings);
  }

  @Test
  void dropoutNeverHidesTheCurrentActivity() {
    Recipe recipe = Recipes.load("lir-net-mode").with("intent_scorer.dropout=0.9");
    ComputationGraph graph = new ComputationGraph(layers(recipe).build(frontEnd(recipe, 59), 1));
    graph.init();
    // With blank images and no biases, only the activity reaches the dense layer.
    INDArray images = Nd4j.zeros(32, 2, 6, 6);
    INDArray modes = Nd4j.zeros(32, 3);
    modes.getColumn(1).assign(1);

    float[][] scoring = graph.outputSingle(false, images, modes).toFloatMatrix();
    assertThat(scoring[0][0]).isNotCloseTo(1 / 3f, within(1e-4f));
    assertThat(graph.outputSingle(true, images, modes).toFloatMatrix()).isDeepEqualTo(scoring);
    INDArray noise = Nd4j.ones(32, 2, 6, 6);
    assertThat(graph.outputSingle(true, noise, modes))
        .isNotEqualTo(graph.outputSingle(false, noise, modes));
  }

  @Test
  void aSmallImageKeepsItsBandsAndFramesApartUpToTheDenseLayer() {
    Recipe recipe = Recipes.load("lir-net");
    long weights =
        layers(recipe).build(frontEnd(recipe, 59), 1).getVertices().get("dense").numParams(true);

    assertThat(weights).isEqualTo((3 * 3 * 32 + 1) * 128);
  }

  @ParameterizedTest
  @CsvSource({
    "lir-net, 40",
    "lir-net, 59",
    "lir-net-mode, 50",
    "lir-net-mode, 1000",
    "resnet18, 59"
  })
  void everyInputCanChangeTheAnswer(String name, double rateHz) {
    Recipe recipe =
        Recipes.load(name)
            .with(
                name.equals("resnet18") ? "intent_scorer.width=8" : "intent_scorer.kernels=[8,8]");
    GaitFrontEnd frontEnd = frontEnd(recipe, rateHz);
    ImageLayers layers = layers(recipe);
    int inputs = frontEnd.signalWidth() + (layers.modeSpecific() ? frontEnd.modes() : 0);
    // Row i has input i alone set, and the last row is blank.
    float[][] rows = new float[inputs + 1][frontEnd.width()];
    for (int input = 0; input < inputs; input++) {
      rows[input][input] = 3;
    }

    float[][] answers =
        LirNet.untrained(layers, frontEnd, 1).output(Nd4j.create(rows)).toFloatMatrix();

    assertThat(IntStream.range(0, inputs))
        .isNotEmpty()
        .allMatch(
            input ->
                MathArrays.distance1(widened(answers[input]), widened(answers[inputs])) > 1e-5);
  }

  private static double[] widened(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  @ParameterizedTest
  @CsvSource({"5, 1, 6, 6", "7, 2, 10, 7", "3, 2, 2, 3", "1, 2, 3, 4", "3, 1, 1, 1"})
  void ourConvolutionAnswersAndLearnsAsDl4jsOwn(int size, int stride, int height, int width) {
    Natives.prepareThread();
    INDArray images =
        Nd4j.linspace(0, 99, 4L * 3 * height * width, DataType.FLOAT)
            .reshape(4, 3, height, width)
            .fmod(1);
    INDArray targets = Nd4j.create(new float[][] {{1, 0}, {0, 1}, {0, 1}, {1, 0}});
    List<float[]> learnt = new ArrayList<>();
    for (boolean ours : List.of(true, false)) {
      ConvolutionLayer.Builder layer =
          new ConvolutionLayer.Builder(size, size)
              .stride(stride, stride)
              .nOut(5)
              .convolutionMode(ConvolutionMode.Same);
      MultiLayerNetwork network =
          new MultiLayerNetwork(
              new NeuralNetConfiguration.Builder()
                  .seed(1)
                  .updater(new Sgd(0.5))
                  .list()
                  .layer(ours ? new PaddedConvolution(layer) : layer.build())
                  .layer(new OutputLayer.Builder().nOut(2).build())
                  .setInputType(InputType.convolutional(height, width, 3))
                  .build());
      network.init();
      network.fit(images, targets);
      network.fit(images, targets);
      learnt.add(network.params().toFloatVector());
    }

    assertThat(learnt.get(0)).containsExactly(learnt.get(1), within(1e-4f));
  }

  @Test
  void resNetHasThePublishedLayers() {
    Recipe recipe = Recipes.load("resnet18");
    // The published network has 11,689,512 weights on 3 planes and 1000 classes. DL4J also counts
    // the running mean and variance of its 4,800 normalised planes.
    long published = 11_689_512 - 7 * 7 * 64 * (3 - 2) - 513 * (1000 - 3);

    assertThat(layers(recipe).size(frontEnd(recipe, 1000))).isEqualTo(published + 2 * 4800);
  }
}
