package io.kinestream.cli.models;

import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a recipe and change its settings. */
public final class RecipeOptions {
  @Option(
      names = "--recipe",
      paramLabel = "NAME|FILE",
      description = "A built-in recipe or a YAML file (default: default).")
  private @Nullable String recipe;

  @Option(
      names = "--set",
      paramLabel = "SETTING=VALUE",
      description = "Changes a setting of the recipe, as in unknown_below=0.6. May be repeated.")
  private List<String> assignments = new ArrayList<>();

  public Recipe recipe() {
    return Recipes.load(recipe == null ? Recipes.DEFAULT : recipe).with(assignments);
  }

  /** The recipe of an existing model, with the changes asked for. */
  Recipe variantOf(Recipe existing) {
    if (recipe != null) {
      throw new InputException("--from keeps the model's recipe, so leave out --recipe.");
    }
    return existing.with(assignments);
  }
}
