package io.kinestream.models.bayes;

import io.kinestream.models.stage.Role;
import io.kinestream.models.stage.StageType;
import java.util.List;

/** The stages of the recipe {@code bayes}. */
public final class ContextBayes {
  public static final String RECIPE = "bayes";

  private ContextBayes() {}

  public static List<StageType> types() {
    return List.of(
        new StageType(Role.SCORER, "histograms", HistogramPlan::new),
        new StageType(Role.DECODER, "sequential", SequentialDecoder::plan),
        new StageType(Role.TRANSITIONS, "context", ContextTransitions::plan));
  }
}
