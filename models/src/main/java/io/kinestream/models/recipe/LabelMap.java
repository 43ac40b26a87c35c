package io.kinestream.models.recipe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.spi.plan.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * Turns the labels of recordings into a model's. A label may become another, one of several, or
 * none. In a label's name {@code *} stands for any text; an exact name wins, and then the first
 * pattern. A label that nothing matches stays as it is.
 */
public final class LabelMap {
  private static final int MAX_ENTRIES = 1024;

  private final Map<String, List<String>> targets = new LinkedHashMap<>();

  private LabelMap() {}

  /** Reads the recipe's {@code labels}, which may be absent. */
  static LabelMap read(Settings top) {
    return of(top.tree("labels"), top::refuse);
  }

  /** Reads a tree. {@code refuse} makes the error for a key and the rest of a sentence. */
  static LabelMap of(JsonNode tree, BiFunction<String, String, InputException> refuse) {
    LabelMap map = new LabelMap();
    if (!(tree.isObject() || tree.isMissingNode() || tree.isNull()) || tree.size() > MAX_ENTRIES) {
      throw refuse.apply(
          "labels",
          "must be a map of at most " + MAX_ENTRIES + " entries, as in {jogging: running}");
    }
    for (Map.Entry<String, JsonNode> entry : tree.properties()) {
      JsonNode value = entry.getValue();
      List<JsonNode> names =
          value.isArray()
              ? value.valueStream().toList()
              : value.isNull() ? List.of() : List.of(value);
      if (names.stream()
          .anyMatch(name -> !name.isValueNode() || name.isNull() || name.asText().isEmpty())) {
        throw refuse.apply(
            "labels." + entry.getKey(), "must be a label, a list of labels or null, not " + value);
      }
      map.targets.put(entry.getKey(), names.stream().map(JsonNode::asText).distinct().toList());
    }
    return map;
  }

  /** The map that changes no label. */
  public static LabelMap none() {
    return new LabelMap();
  }

  /** The labels that a recording's label may mean: none if it is left out, and usually one. */
  public List<String> targetsOf(String label) {
    if (label.equals(LabelTrack.UNLABELLED)) {
      return List.of();
    }
    List<String> exact = targets.get(label);
    if (exact != null) {
      return exact;
    }
    return targets.entrySet().stream()
        .filter(entry -> matches(entry.getKey(), label))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(List.of(label));
  }

  /** The map that applies this one and then another. */
  LabelMap then(LabelMap next) {
    LabelMap both = new LabelMap();
    targets.forEach(
        (label, names) ->
            both.targets.put(
                label,
                names.stream().flatMap(name -> next.targetsOf(name).stream()).distinct().toList()));
    next.targets.forEach(
        (label, names) -> {
          if (targets.keySet().stream().noneMatch(own -> fits(own, label))) {
            both.targets.put(label, names);
          }
        });
    return both;
  }

  public boolean isEmpty() {
    return targets.isEmpty();
  }

  /** The map as a recipe writes it. */
  ObjectNode tree() {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    targets.forEach(
        (label, names) -> {
          if (names.size() > 1) {
            names.forEach(tree.putArray(label)::add);
          } else {
            tree.put(label, names.isEmpty() ? null : names.get(0));
          }
        });
    return tree;
  }

  /** Whether a label is a name, or fits it as a pattern. */
  public static boolean fits(String pattern, String label) {
    return pattern.equals(label) || matches(pattern, label);
  }

  private static boolean matches(String pattern, String label) {
    String[] parts = pattern.split("\\*", -1);
    if (parts.length == 1 || !label.startsWith(parts[0])) {
      return false;
    }
    int at = parts[0].length();
    for (int i = 1; i < parts.length - 1; i++) {
      int found = label.indexOf(parts[i], at);
      if (found < 0) {
        return false;
      }
      at = found + parts[i].length();
    }
    return label.substring(at).endsWith(parts[parts.length - 1]);
  }
}
