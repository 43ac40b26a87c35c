package io.kinestream.evaluation.run;

import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Passes a fold's progress on under the fold's name, and keeps its notices and curves. */
final class FoldLog implements Progress {
  private final String prefix;
  private final Progress outer;
  private final Set<String> notices = new LinkedHashSet<>();
  private final Map<String, List<FoldFacts.Point>> curves = new LinkedHashMap<>();
  private final Map<String, Integer> lastSteps = new HashMap<>();
  private final Map<String, Integer> rounds = new HashMap<>();

  FoldLog(String prefix, Progress outer) {
    this.prefix = prefix;
    this.outer = outer;
  }

  @Override
  public void advance(String task, long done, long total) {
    outer.advance(prefix + ": " + task, done, total);
  }

  @Override
  public synchronized void notice(String message) {
    notices.add(message);
  }

  @Override
  public synchronized void curve(String name, int step, double value) {
    // Steps that start again belong to another stage, which calls its curve by the same name.
    Integer last = lastSteps.put(name, step);
    int round = rounds.merge(name, last == null || step <= last ? 1 : 0, Integer::sum);
    if (Double.isFinite(value)) {
      curves
          .computeIfAbsent(round == 1 ? name : name + " (" + round + ")", key -> new ArrayList<>())
          .add(new FoldFacts.Point(step, value));
    }
  }

  synchronized List<String> notices() {
    return List.copyOf(notices);
  }

  synchronized Map<String, List<FoldFacts.Point>> curves() {
    return new LinkedHashMap<>(curves);
  }
}
