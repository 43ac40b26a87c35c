package io.kinestream.models.recipe;

import io.kinestream.models.methods.common.FrameFrontEnd;
import io.kinestream.models.methods.common.decoding.BeliefTransitions;
import io.kinestream.models.methods.common.decoding.ForwardDecoder;
import io.kinestream.models.methods.common.network.StateNetworkPlan;
import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;

/** The stages that the recipes of more than one method name. */
final class CommonStages {
  private CommonStages() {}

  static Family family() {
    return new Family(
        List.of(
            new StageType(Role.FRONT_END, "frames", FrameFrontEnd::plan),
            new StageType(Role.SCORER, "network", StateNetworkPlan::new),
            new StageType(Role.DECODER, "forward", ForwardDecoder::plan),
            new StageType(Role.TRANSITIONS, "belief", BeliefTransitions::plan)),
        List.of());
  }
}
