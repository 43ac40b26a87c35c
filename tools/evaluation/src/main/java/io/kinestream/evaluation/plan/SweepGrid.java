package io.kinestream.evaluation.plan;

import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Builds the candidates of an evaluation: every recipe with every combination of swept values. */
public final class SweepGrid {
  private static final int MAX_CANDIDATES = 256;
  private static final Pattern AIMED = Pattern.compile("([^:=]+):([^=]*=.*)", Pattern.DOTALL);

  private SweepGrid() {}

  /**
   * Loads and checks every candidate.
   *
   * @param assignments as {@code scorer.epochs=5}, or {@code cnn:scorer.epochs=5} for one recipe
   * @param sweeps as {@code scorer.epochs=5,10}, or likewise for one recipe
   */
  public static List<Candidate> of(
      List<String> recipes, List<String> assignments, List<String> sweeps) {
    List<Recipe> loaded = recipes.stream().map(Recipes::load).toList();
    List<String> names = loaded.stream().map(Recipe::name).toList();
    List<Candidate> all = new ArrayList<>();
    for (Recipe recipe : loaded) {
      if (Collections.frequency(names, recipe.name()) > 1) {
        throw new InputException(
            "Two recipes are called " + recipe.name() + ". Name each once, or rename a file.");
      }
      List<Candidate> variants =
          List.of(
              new Candidate(
                  recipe.name(), Map.of(), recipe.with(aimedAt(recipe, assignments, names))));
      for (String sweep : aimedAt(recipe, sweeps, names)) {
        variants = swept(variants, sweep);
      }
      all.addAll(variants);
    }
    requireFew(all.size());
    return all;
  }

  static void requireFew(long candidates) {
    if (candidates > MAX_CANDIDATES) {
      throw new InputException(
          "The recipes, sweeps and channel subsets make "
              + candidates
              + " combinations, and the limit is "
              + MAX_CANDIDATES
              + ".");
    }
  }

  private static List<String> aimedAt(Recipe recipe, List<String> settings, List<String> names) {
    List<String> aimed = new ArrayList<>();
    for (String setting : settings) {
      Matcher match = AIMED.matcher(setting);
      if (!match.matches()) {
        aimed.add(setting);
      } else if (match.group(1).equals(recipe.name())) {
        aimed.add(match.group(2));
      } else if (!names.contains(match.group(1))) {
        throw new InputException(
            "The setting "
                + setting
                + " is for recipe "
                + match.group(1)
                + ", but the recipes evaluated are "
                + String.join(", ", names)
                + ".");
      }
    }
    return aimed;
  }

  private static List<Candidate> swept(List<Candidate> candidates, String sweep) {
    String[] sides = sweep.split("=", 2);
    List<String> values = sides.length < 2 ? List.of("") : values(sides[1]);
    String setting = sides[0].strip();
    if (setting.isEmpty() || values.contains("")) {
      throw new InputException(
          "A sweep is written as in decoder.emission_scale=0.5,1, not " + sweep + ".");
    }
    if (candidates.get(0).choices().containsKey(setting)) {
      throw new InputException(
          "The setting " + setting + " is swept twice. Give all its values in one --sweep.");
    }
    requireFew((long) candidates.size() * values.size());
    return candidates.stream()
        .flatMap(
            candidate ->
                values.stream()
                    .map(
                        value ->
                            candidate.choosing(
                                setting, value, candidate.recipe().with(setting + "=" + value))))
        .toList();
  }

  /** Splits at the commas that are outside YAML's brackets and braces. */
  private static List<String> values(String text) {
    Set<String> values = new LinkedHashSet<>();
    int depth = 0;
    int from = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      if (c == ',' && depth == 0) {
        values.add(text.substring(from, i).strip());
        from = i + 1;
      }
    }
    values.add(text.substring(from).strip());
    return List.copyOf(values);
  }
}
