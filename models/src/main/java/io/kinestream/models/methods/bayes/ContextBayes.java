package io.kinestream.models.methods.bayes;

import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;

/** The stages of the recipe {@code bayes}. */
public final class ContextBayes {
  public static final String RECIPE = "bayes";

  private ContextBayes() {}

  public static Family family() {
    return new Family(
        List.of(
            new StageType(Role.SCORER, "histograms", HistogramPlan::new),
            new StageType(Role.DECODER, "sequential", SequentialDecoder::plan),
            new StageType(Role.TRANSITIONS, "context", ContextTransitions::plan)),
        List.of(RECIPE));
  }
}
