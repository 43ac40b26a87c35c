package io.kinestream.models.standard;

import io.kinestream.models.network.Natives;
import io.kinestream.models.network.NetworkScorer;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.stage.FrontEnd;
import io.kinestream.models.stage.Settings;
import io.kinestream.models.stage.Stage;
import io.kinestream.models.stage.StagePlan;
import io.kinestream.models.stage.Stages;
import io.kinestream.models.stage.StateGraph;
import io.kinestream.models.stage.Training;
import io.kinestream.models.stage.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A dense network that scores the start, the middle and the end of each activity. */
final class StateNetworkPlan implements StagePlan {
  private static final List<String> PARTS = List.of("start", "middle", "end");
  private static final int BATCH = 256;

  private final int hidden;
  private final int epochs;
  private final double edgeSeconds;

  StateNetworkPlan(Settings settings) {
    hidden = settings.integer("hidden", 128, 1, 4096);
    epochs = settings.integer("epochs", 4, 1, 1000);
    edgeSeconds = settings.seconds("edge", "800ms");
  }

  @Override
  public Weights fit(Training training) {
    Natives.prepareThread();
    FrontEnd frontEnd = training.stages().frontEnd();
    int width = frontEnd.width();
    Frames.Builder examples = new Frames.Builder(width, 1024);
    List<int[]> sequences = new ArrayList<>();
    for (Segment windows : training.windows()) {
      sequences.add(states(windows, (int) Math.round(edgeSeconds / frontEnd.hopSeconds())));
      examples.addAll(windows.frames());
    }
    int[] states = sequences.stream().flatMapToInt(Arrays::stream).toArray();
    List<Integer> rows =
        new ArrayList<>(
            IntStream.range(0, states.length).filter(row -> states[row] >= 0).boxed().toList());
    int size = PARTS.size() * training.schema().labels().size();
    INDArray all =
        Nd4j.create(
            Arrays.copyOf(examples.values(), states.length * width),
            new long[] {states.length, width},
            'c');
    INDArray mean = all.mean(0);
    INDArray deviation = all.std(0).addi(1e-6);
    all.subiRowVector(mean).diviRowVector(deviation);
    MultiLayerNetwork network = network(width, size, training.seed());
    Random random = new Random(training.seed());
    for (int epoch = 1; epoch <= epochs; epoch++) {
      Collections.shuffle(rows, random);
      for (int from = 0; from < rows.size(); from += BATCH) {
        int[] batch =
            rows.subList(from, Math.min(rows.size(), from + BATCH)).stream()
                .mapToInt(row -> row)
                .toArray();
        float[][] targets = new float[batch.length][size];
        for (int i = 0; i < batch.length; i++) {
          targets[i][states[batch[i]]] = 1;
        }
        network.fit(Nd4j.pullRows(all, 1, batch), Nd4j.create(targets));
      }
      training.progress().advance("Training", epoch, epochs);
      training.progress().curve("loss", epoch, network.score());
    }
    Weights.Builder weights =
        Weights.builder()
            .put("mean", mean.toFloatVector())
            .put("deviation", deviation.toFloatVector())
            .put("parameters", network.params().toFloatVector());
    int[] labels = IntStream.range(0, size).map(state -> state / PARTS.size()).toArray();
    List<String> units =
        IntStream.range(0, size).mapToObj(state -> PARTS.get(state % PARTS.size())).toList();
    StateGraph.count(labels, units, sequences, 0.01).store(weights);
    return weights.build();
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    StateGraph graph = StateGraph.of(weights);
    int width = earlier.frontEnd().width();
    float[] parameters =
        weights.floats("parameters", (width + 1L) * hidden + (hidden + 1L) * graph.size());
    return new NetworkScorer(
        graph,
        width,
        () -> {
          MultiLayerNetwork network = network(width, graph.size(), 0);
          network.setParams(Nd4j.createFromArray(parameters).reshape(1, parameters.length));
          INDArray mean = Nd4j.createFromArray(weights.floats("mean"));
          INDArray deviation = Nd4j.createFromArray(weights.floats("deviation"));
          return input -> network.output(input.subiRowVector(mean).diviRowVector(deviation));
        });
  }

  private static int[] states(Segment windows, int edge) {
    int[] states = windows.labels().clone();
    for (Segment.Run run : windows.runs()) {
      int part = Math.min(edge, run.length() / 3);
      for (int row = run.from(); row < run.to(); row++) {
        states[row] =
            PARTS.size() * run.label()
                + (row < run.from() + part ? 0 : row < run.to() - part ? 1 : 2);
      }
    }
    return states;
  }

  private MultiLayerNetwork network(int inputs, int outputs, long seed) {
    MultiLayerNetwork network =
        new MultiLayerNetwork(
            new NeuralNetConfiguration.Builder()
                .seed(seed)
                .updater(new org.nd4j.linalg.learning.config.Adam(2e-3))
                .list()
                .layer(
                    new org.deeplearning4j.nn.conf.layers.DenseLayer.Builder()
                        .nIn(inputs)
                        .nOut(hidden)
                        .activation(Activation.RELU)
                        .build())
                .layer(
                    new org.deeplearning4j.nn.conf.layers.OutputLayer.Builder()
                        .nIn(hidden)
                        .nOut(outputs)
                        .activation(Activation.SOFTMAX)
                        .build())
                .build());
    network.init();
    return network;
  }
}
