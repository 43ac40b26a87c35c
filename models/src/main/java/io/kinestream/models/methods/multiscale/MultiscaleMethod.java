package io.kinestream.models.methods.multiscale;

import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;

/** The default recipe and its front end. Its other stages are common ones. */
public final class MultiscaleMethod {
  private MultiscaleMethod() {}

  public static Family family() {
    return new Family(
        List.of(new StageType(Role.FRONT_END, "multiscale", MultiscalePlan::new)),
        List.of("default", "any-orientation"));
  }
}
