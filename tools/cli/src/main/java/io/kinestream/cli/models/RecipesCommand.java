package io.kinestream.cli.models;

import io.kinestream.models.recipe.Recipes;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Lists the recipes, or prints one. */
@Command(
    name = "recipes",
    description = "List the built-in recipes, or print every setting of one as YAML to edit.",
    footer = {"", "Example:", "  kinestream recipes default > mine.yaml"})
public final class RecipesCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "NAME|FILE", description = "The recipe to print.")
  private @Nullable String recipe;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    if (recipe == null) {
      int width = Recipes.names().stream().mapToInt(String::length).max().orElse(0);
      for (String name : Recipes.names()) {
        out.println(
            name + " ".repeat(width + 2 - name.length()) + Recipes.load(name).description());
      }
    } else {
      out.print(Recipes.toYaml(Recipes.load(recipe)));
    }
    out.flush();
  }
}
