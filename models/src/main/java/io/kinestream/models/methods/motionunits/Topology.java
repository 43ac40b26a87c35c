package io.kinestream.models.methods.motionunits;

import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.plan.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How activities become states.
 *
 * @param kind {@code shared}, {@code partition}, {@code fixed} or {@code single}
 * @param fixedStates the states of each activity in the fixed topology
 * @param randomStates whether a gait is one cycle between two states that take up the rest
 * @param dictionaryFile entries that take precedence over the built-in ones; empty for none
 */
record Topology(String kind, int fixedStates, boolean randomStates, String dictionaryFile) {
  private static final String RANDOM = "_random";

  static Topology of(Settings settings) {
    return new Topology(
        settings.choice("topology", "shared", "partition", "fixed", "single"),
        settings.integer("fixed_states", 6, 1, 64),
        settings.flag("random_states", false),
        settings.text("dictionary", ""));
  }

  static boolean isRandom(String unit) {
    return unit.endsWith(RANDOM);
  }

  /** An untrained chain for each label. Only this reads the user's file, so a model needs none. */
  List<ActivityChain> chains(List<String> labels, Progress progress) {
    UnitDictionary builtIn = UnitDictionary.builtIn();
    UnitDictionary own =
        dictionaryFile.isEmpty() ? builtIn : UnitDictionary.read(Path.of(dictionaryFile));
    Map<String, Integer> mixtures = new HashMap<>();
    Set<String> categories = new HashSet<>();
    List<String> lacking = new ArrayList<>();
    List<ActivityChain> chains = new ArrayList<>();
    for (String label : labels) {
      String category = MotionUnit.categoryOf(label);
      String name = categories.add(category) ? category : category + "_" + chains.size();
      UnitDictionary.Entry entry = own.find(label).or(() -> builtIn.find(label)).orElse(null);
      List<String> units = new ArrayList<>();
      boolean cyclic = false;
      if (kind.equals("single")) {
        units.add(name);
      } else if (kind.equals("fixed")) {
        IntStream.rangeClosed(1, fixedStates).forEach(state -> units.add(name + "_" + state));
      } else if (entry == null) {
        lacking.add(label);
        units.addAll(List.of(name + "-I", name + "-M", name + "-T"));
      } else {
        units.addAll(entry.units());
        cyclic = entry.cyclic() && !randomStates;
        if (entry.cyclic() && randomStates) {
          units.add(0, name + RANDOM);
          units.add(name + RANDOM);
        }
      }
      String owner = kind.equals("shared") ? "" : chains.size() + " ";
      int[] indexes =
          units.stream()
              .mapToInt(unit -> mixtures.computeIfAbsent(owner + unit, key -> mixtures.size()))
              .toArray();
      chains.add(ActivityChain.untrained(List.copyOf(units), indexes, cyclic));
    }
    if (!lacking.isEmpty()) {
      progress.notice(
          "The dictionary lacks "
              + lacking
              + ", so each gets a left-right model of three states. \"kinestream units dictionary\" prints a dictionary to edit.");
    }
    return chains;
  }
}
