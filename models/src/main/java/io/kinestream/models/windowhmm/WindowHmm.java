package io.kinestream.models.windowhmm;

import io.kinestream.models.stage.Role;
import io.kinestream.models.stage.StageType;
import java.util.List;

/** The stages of the recipe {@code window-hmm}. */
public final class WindowHmm {
  public static final String RECIPE = "window-hmm";

  private WindowHmm() {}

  public static List<StageType> types() {
    return List.of(
        new StageType(Role.FRONT_END, "frames", FrameFrontEnd::plan),
        new StageType(Role.SCORER, "class-hmms", ClassHmmPlan::new),
        new StageType(Role.DECODER, "sliding-window", WindowDecoder::plan),
        new StageType(Role.TRANSITIONS, "agreed", AgreedTransitions::plan));
  }
}
