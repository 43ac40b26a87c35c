package io.kinestream.evaluation.plan;

import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.spi.plan.Role;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One recipe with one choice of swept settings and channels.
 *
 * @param base the name of the recipe before those choices, unique in its evaluation
 * @param choices the value of each swept setting, and of {@link #SENSORS} and {@link #SIDE}
 */
public record Candidate(String base, Map<String, String> choices, Recipe recipe) {
  public static final String SENSORS = "sensors";
  public static final String SIDE = "side";

  public String name() {
    return nameWithout("");
  }

  /** The name that candidates share when they differ in one choice only. */
  public String nameWithout(String setting) {
    return base
        + choices.entrySet().stream()
            .filter(choice -> !choice.getKey().equals(setting))
            .map(choice -> " " + choice.getKey() + "=" + choice.getValue())
            .collect(Collectors.joining());
  }

  public boolean hasIntents() {
    return recipe.plans().containsKey(Role.INTENT_SCORER);
  }

  Candidate choosing(String setting, String value, Recipe changed) {
    Map<String, String> more = new LinkedHashMap<>(choices);
    more.put(setting, value);
    return new Candidate(base, Collections.unmodifiableMap(more), changed);
  }
}
