package io.kinestream.models.recipe;

import io.kinestream.models.intent.IntentMethods;
import io.kinestream.models.neural.NeuralMethods;
import io.kinestream.models.sequence.SequenceMethods;
import io.kinestream.models.stage.Family;
import io.kinestream.models.stage.Role;
import io.kinestream.models.stage.StageType;
import io.kinestream.models.standard.StandardMethod;
import java.util.List;

/** Every stage type and built-in recipe. */
final class Catalogue {
  private static final List<Family> FAMILIES =
      List.of(
          StandardMethod.family(),
          SequenceMethods.family(),
          NeuralMethods.family(),
          IntentMethods.family());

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
