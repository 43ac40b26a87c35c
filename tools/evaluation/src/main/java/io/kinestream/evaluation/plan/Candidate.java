package io.kinestream.evaluation.plan;

import io.kinestream.evaluation.disturb.Disturbance;
import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.spi.plan.Role;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One recipe with one choice of swept settings and channels, one existing model, or predictions
 * from elsewhere.
 *
 * @param base the name of the recipe before those choices, unique in its evaluation
 * @param choices the value of each swept setting, and of {@link #SENSORS} and {@link #SIDE}
 * @param model the model to score, if none is to be trained
 * @param predictions the answers to score, if no model is to be run. The recipe then only stands
 *     for having no label map and no intents
 * @param disturbances what is done to the test data, in order
 */
public record Candidate(
    String base,
    Map<String, String> choices,
    Recipe recipe,
    @Nullable GivenModel model,
    @Nullable Predictions predictions,
    List<Disturbance> disturbances) {
  public static final String SENSORS = "sensors";
  public static final String SIDE = "side";

  /** A recipe that is trained in each fold, and tested on clean data. */
  Candidate(String base, Map<String, String> choices, Recipe recipe) {
    this(base, choices, recipe, null, null, List.of());
  }

  /** A model that is scored as it is, under the name that the user gave. */
  public static Candidate of(Path nameOrFile) {
    GivenModel model = GivenModel.read(nameOrFile);
    return new Candidate(
        nameOrFile.toString(),
        Map.of(),
        model.pipeline().stored().recipe(),
        model,
        null,
        List.of());
  }

  /** Answers that were made elsewhere, under the name of their folder. */
  public static Candidate of(Predictions predictions) {
    return new Candidate(
        predictions.folder().toString(),
        Map.of(),
        Recipes.load(Recipes.DEFAULT),
        null,
        predictions,
        List.of());
  }

  public boolean isTrained() {
    return model == null && predictions == null;
  }

  /** Each candidate on clean data, and then under each entry, such as {@code turned+no-gyro}. */
  public static List<Candidate> disturbed(
      List<Candidate> candidates, List<List<Disturbance>> entries) {
    List<Candidate> all = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Candidate clean : candidates) {
      if (!names.add(clean.name())) {
        throw new InputException(
            "Two recipes or models are called "
                + clean.name()
                + ". Name each once, or evaluate them apart.");
      }
      all.add(clean);
      entries.forEach(
          entry ->
              all.add(
                  new Candidate(
                      clean.base,
                      clean.choices,
                      clean.recipe,
                      clean.model,
                      clean.predictions,
                      entry)));
    }
    SweepGrid.requireFew(all.size());
    return all;
  }

  /** The disturbances as the option writes them; empty for clean data. */
  public String disturbance() {
    return disturbances.stream().map(Disturbance::key).collect(Collectors.joining("+"));
  }

  public String name() {
    return nameWithout("");
  }

  /** The name that candidates share when they differ in one choice only. */
  public String nameWithout(String setting) {
    return base
        + choices.entrySet().stream()
            .filter(choice -> !choice.getKey().equals(setting))
            .map(choice -> " " + choice.getKey() + "=" + choice.getValue())
            .collect(Collectors.joining())
        + (disturbances.isEmpty() ? "" : " (" + disturbance() + ")");
  }

  public boolean hasIntents() {
    return recipe.plans().containsKey(Role.INTENT_SCORER);
  }

  /** The horizon of its intents, as the recipe writes it; empty if it has none. */
  public String horizon() {
    return recipe.tree().path(Role.INTENT_FRONT_END.key()).path("horizon").asText();
  }

  Candidate choosing(String setting, String value, Recipe changed) {
    Map<String, String> more = new LinkedHashMap<>(choices);
    more.put(setting, value);
    return new Candidate(base, Collections.unmodifiableMap(more), changed);
  }
}
