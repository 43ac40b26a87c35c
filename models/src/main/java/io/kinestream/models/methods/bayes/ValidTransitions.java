package io.kinestream.models.methods.bayes;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Which activity may follow which, at {@code from * labels + to}. */
record ValidTransitions(int labels, boolean[] allowed) {
  /** The seven activities of the paper's Table I, each with its spellings. */
  private static final List<String> TABLE_LABELS =
      List.of(
          "sit|sitting",
          "stand|standing",
          "lgw|walk|walking|level_(ground_)?walking",
          "ra|ramp_ascent",
          "rd|ramp_descent",
          "sa|stair_ascent",
          "sd|stair_descent");

  /** Table I, in which each transition is valid in both directions. */
  private static final int[][] TABLE = {{0, 1}, {1, 2}, {2, 3}, {2, 4}, {2, 5}, {2, 6}};

  /** Reads a table that a recipe gives as a mapping from an activity to those that may follow. */
  static Map<String, List<String>> written(Settings settings) {
    JsonNode table = settings.tree("valid");
    Map<String, List<String>> written = new LinkedHashMap<>();
    if (!(table.isMissingNode()
        || table.isNull()
        || (table.isObject() && table.valueStream().allMatch(JsonNode::isArray)))) {
      throw settings.refuse(
          "valid", "must map each activity to a list, as in {sit: [stand], stand: [sit]}");
    }
    table
        .properties()
        .forEach(
            row ->
                written.put(
                    row.getKey(), row.getValue().valueStream().map(JsonNode::asText).toList()));
    return written;
  }

  /** The written table if there is one; else Table I for its labels; else what training shows. */
  static ValidTransitions fit(
      Map<String, List<String>> written, Training training, Settings settings) {
    List<String> names = training.schema().labels();
    ValidTransitions table =
        new ValidTransitions(names.size(), new boolean[names.size() * names.size()]);
    int[] known = TABLE_LABELS.stream().mapToInt(spellings -> indexOf(spellings, names)).toArray();
    if (!written.isEmpty()) {
      ToIntFunction<String> index =
          name -> {
            if (!names.contains(name)) {
              throw settings.refuse("valid", "names " + name + ", but the labels are " + names);
            }
            return names.indexOf(name);
          };
      written.forEach(
          (from, next) ->
              next.forEach(to -> table.allow(index.applyAsInt(from), index.applyAsInt(to))));
    } else if (names.size() == known.length && Arrays.stream(known).allMatch(label -> label >= 0)) {
      for (int[] pair : TABLE) {
        table.allow(known[pair[0]], known[pair[1]]);
        table.allow(known[pair[1]], known[pair[0]]);
      }
    } else {
      for (Segment segment : training.segments()) {
        List<Segment.Run> runs = segment.runs();
        IntStream.range(1, runs.size())
            .forEach(i -> table.allow(runs.get(i - 1).label(), runs.get(i).label()));
      }
    }
    return table;
  }

  static ValidTransitions of(Weights weights, int labels) {
    float[] stored = weights.floats("valid", (long) labels * labels);
    boolean[] allowed = new boolean[stored.length];
    for (int i = 0; i < stored.length; i++) {
      allowed[i] = stored[i] > 0;
    }
    return new ValidTransitions(labels, allowed);
  }

  Weights weights() {
    return Weights.builder()
        .put("valid", IntStream.range(0, allowed.length).map(i -> allowed[i] ? 1 : 0).toArray())
        .build();
  }

  boolean allows(int from, int to) {
    return allowed[from * labels + to];
  }

  /** Whether the table lets a transition happen during an activity. */
  boolean allows(int current, Succession transition) {
    return transition.from() == current && allows(current, transition.to());
  }

  private void allow(int from, int to) {
    allowed[from * labels + to] = from != to;
  }

  private static int indexOf(String spellings, List<String> names) {
    return IntStream.range(0, names.size())
        .filter(
            i ->
                names.get(i).toLowerCase(Locale.ROOT).replaceAll("[\\s-]+", "_").matches(spellings))
        .findFirst()
        .orElse(-1);
  }
}
