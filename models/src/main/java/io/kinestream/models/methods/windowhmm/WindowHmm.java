package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;

/** The stages of the recipes {@code window-hmm} and {@code window-hmm-paper}. */
public final class WindowHmm {
  public static final String RECIPE = "window-hmm";
  public static final String PAPER_RECIPE = "window-hmm-paper";

  private WindowHmm() {}

  public static Family family() {
    return new Family(
        List.of(
            new StageType(Role.SCORER, "class-hmms", ClassHmmPlan::new),
            new StageType(Role.DECODER, "sliding-window", WindowDecoder::plan),
            new StageType(Role.TRANSITIONS, "agreed", AgreedTransitions::plan)),
        List.of(RECIPE, PAPER_RECIPE));
  }
}
