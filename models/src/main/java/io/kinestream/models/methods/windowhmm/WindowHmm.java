package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;

/** The stages of the recipe {@code window-hmm}. */
public final class WindowHmm {
  public static final String RECIPE = "window-hmm";

  private WindowHmm() {}

  public static Family family() {
    return new Family(
        List.of(
            new StageType(Role.SCORER, "class-hmms", ClassHmmPlan::new),
            new StageType(Role.DECODER, "sliding-window", WindowDecoder::plan),
            new StageType(Role.TRANSITIONS, "agreed", AgreedTransitions::plan)),
        List.of(RECIPE));
  }
}
