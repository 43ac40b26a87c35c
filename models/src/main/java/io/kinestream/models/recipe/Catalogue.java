package io.kinestream.models.recipe;

import io.kinestream.models.methods.bayes.ContextBayes;
import io.kinestream.models.methods.everyday.EverydayMethod;
import io.kinestream.models.methods.imported.GraphPlan;
import io.kinestream.models.methods.intent.IntentMethods;
import io.kinestream.models.methods.lightann.LightAnnMethod;
import io.kinestream.models.methods.motionunits.MotionUnits;
import io.kinestream.models.methods.multiscale.MultiscaleMethod;
import io.kinestream.models.methods.windowhmm.WindowHmm;
import io.kinestream.models.spi.plan.Family;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StageType;
import java.util.List;

/** Every stage type and built-in recipe. */
final class Catalogue {
  private static final List<Family> FAMILIES =
      List.of(
          CommonStages.family(),
          MultiscaleMethod.family(),
          EverydayMethod.family(),
          MotionUnits.family(),
          WindowHmm.family(),
          ContextBayes.family(),
          LightAnnMethod.family(),
          IntentMethods.family(),
          GraphPlan.family());

  private Catalogue() {}

  static List<String> recipes() {
    return FAMILIES.stream().flatMap(family -> family.recipes().stream()).toList();
  }

  static List<StageType> types(Role role) {
    return FAMILIES.stream()
        .flatMap(family -> family.types().stream())
        .filter(type -> type.role() == role)
        .toList();
  }
}
