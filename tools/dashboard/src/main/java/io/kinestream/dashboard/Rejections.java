package io.kinestream.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** The rejected records, counted by reason. */
final class Rejections {
  private static final int MAX_REASONS = 48;
  private static final int MAX_CHARACTERS = 300;

  private record Reason(long count, String latestDetail) {}

  private final NameTable names = new NameTable(MAX_REASONS);
  private final Map<Integer, Reason> reasons = new HashMap<>();

  void add(String reason, String detail) {
    reasons.merge(
        names.number(shorten(reason)),
        new Reason(1, shorten(detail)),
        (old, added) -> new Reason(old.count + 1, added.latestDetail));
  }

  /** Writes the reasons, commonest first. */
  void write(ArrayNode json) {
    reasons.entrySet().stream()
        .sorted(Comparator.comparingLong(each -> -each.getValue().count))
        .forEach(
            each ->
                json.addObject()
                    .put("reason", names.name(each.getKey()))
                    .put("count", each.getValue().count)
                    .put("detail", each.getValue().latestDetail));
  }

  private static String shorten(String text) {
    return text.length() <= MAX_CHARACTERS ? text : text.substring(0, MAX_CHARACTERS) + "…";
  }
}
