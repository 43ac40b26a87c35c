package io.kinestream.models.methods.imported;

import io.kinestream.models.InputException;
import io.kinestream.models.spi.GraphRuntime;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.StageType;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.IntStream;

/** A scorer that is an ONNX graph, with one state for each label. */
public final class GraphPlan implements StagePlan {
  private final boolean probabilities;

  private GraphPlan(Settings settings) {
    probabilities = settings.choice("scores", "logits", "probabilities").equals("probabilities");
  }

  public static Family family() {
    return new Family(
        List.of(
            new StageType(Role.FRONT_END, "samples", SampleWindows::plan),
            new StageType(Role.SCORER, "onnx", GraphPlan::new)),
        List.of());
  }

  @Override
  public Weights fit(Training training) {
    throw new InputException(
        "A scorer of the type onnx is trained elsewhere. \"kinestream import\" makes a model of it.");
  }

  @Override
  public Scorer load(Stages earlier, Weights weights) {
    SampleWindows windows = earlier.get(Role.FRONT_END, SampleWindows.class);
    StateGraph states = StateGraph.of(weights);
    if (!Arrays.equals(
        states.labels(), IntStream.range(0, earlier.schema().labels().size()).toArray())) {
      throw new InputException("A graph needs one state for each label.");
    }
    return ServiceLoader.load(GraphRuntime.class, GraphPlan.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "It holds an ONNX graph, which needs io.kinestream:kinestream-onnx on the class path."))
        .load(
            weights.file(GraphRuntime.GRAPH),
            new GraphRuntime.Terms(
                earlier.schema(), windows.length(), windows.timeFirst(), probabilities),
            states);
  }
}
