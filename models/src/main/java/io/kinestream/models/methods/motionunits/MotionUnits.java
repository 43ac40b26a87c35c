package io.kinestream.models.methods.motionunits;

import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;

/** The stages of the recipe {@code motion-units}. */
public final class MotionUnits {
  public static final String RECIPE = "motion-units";

  private MotionUnits() {}

  public static Family family() {
    return new Family(
        List.of(
            new StageType(Role.FRONT_END, "hamming", HammingPlan::new),
            new StageType(Role.SCORER, "units", UnitPlan::new)),
        List.of(RECIPE));
  }

  /** The names of the features that the front end can measure. */
  public static List<String> features() {
    return WindowFeature.keys();
  }
}
