package io.kinestream.system.streams;

import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The built-in recipes, with the settings in quick-recipes/ that let them train in seconds. */
final class QuickRecipes {
  private QuickRecipes() {}

  static Recipe load(String name) throws IOException {
    Recipe recipe = Recipes.load(name);
    Path folder =
        Path.of(
            System.getProperty("kinestream.root"), "system-tests/src/test/resources/quick-recipes");
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        for (String line : Files.readAllLines(file)) {
          List<String> words = List.of(line.strip().split("\\s+"));
          if (words.get(0).equals(name)) {
            recipe = recipe.with(words.subList(1, words.size()));
          }
        }
      }
    }
    return recipe;
  }
}
