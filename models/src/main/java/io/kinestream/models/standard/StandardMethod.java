package io.kinestream.models.standard;

import io.kinestream.models.stage.Family;
import io.kinestream.models.stage.Role;
import io.kinestream.models.stage.StageType;
import java.util.List;

/** The stages of the default recipe. */
public final class StandardMethod {
  private StandardMethod() {}

  public static Family family() {
    return new Family(
        List.of(
            new StageType(Role.FRONT_END, "multiscale", MultiscalePlan::new),
            new StageType(Role.SCORER, "network", StateNetworkPlan::new),
            new StageType(Role.DECODER, "forward", ForwardDecoder::plan),
            new StageType(Role.TRANSITIONS, "belief", BeliefTransitions::plan)),
        List.of("default"));
  }
}
