package io.kinestream.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.train.Trainer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  @Test
  void plainJavaAndAnOwnFlinkJobFindTheSameChanges(@TempDir Path folder) throws Exception {
    Simulator simulator = new Simulator(1, SensorSet.LIGHT.channels(), 50);
    Path model = folder.resolve("simulated.model");
    Recipe brief = Recipes.load(Recipes.DEFAULT).with("scorer.epochs=2");
    ModelFile.write(
        new Trainer(1, Progress.SILENT).train(simulator.circuits(1, 4, 2), brief), model);
    List<float[]> samples = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    simulator
        .circuit(5, 1)
        .read(
            packet -> {
              for (int row = 0; row < packet.rows(); row++) {
                float[] sample = packet.slice(row, row + 1).values();
                lines.add(
                    "sim05,"
                        + 20_000L * samples.size()
                        + ","
                        + Arrays.toString(sample).replaceAll("[\\[\\] ]", ""));
                samples.add(sample);
              }
            });

    List<String> plain = PlainJava.changes(model, "sim05", samples);
    StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(1);
    List<String> flink =
        OwnFlinkJob.changes(env.fromData(lines), model.toString()).executeAndCollect(1000);

    assertThat(plain).hasSizeGreaterThan(3).isEqualTo(flink);
  }
}
