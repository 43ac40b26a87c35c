package io.kinestream.models.units;

import io.kinestream.models.stage.Role;
import io.kinestream.models.stage.StageType;
import java.util.List;

/** The stages of the recipe {@code motion-units}. */
public final class MotionUnits {
  public static final String RECIPE = "motion-units";

  private MotionUnits() {}

  public static List<StageType> types() {
    return List.of(
        new StageType(Role.FRONT_END, "hamming", HammingPlan::new),
        new StageType(Role.SCORER, "units", UnitPlan::new));
  }

  /** The names of the features that the front end can measure. */
  public static List<String> features() {
    return WindowFeature.keys();
  }
}
