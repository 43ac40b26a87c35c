package io.kinestream.evaluation.units;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.TrainingSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * How units that were trained without phase labels agree with labelled gait phases. Each subject is
 * left out in turn, and decoding is live.
 *
 * @param windows for each unit, its windows in each phase
 * @param agreement the share of windows whose phase is their unit's commonest in training subjects
 * @param baseline the share of windows in the commonest phase
 */
public record PhaseAgreement(
    List<String> phases, Map<String, long[]> windows, double agreement, double baseline) {

  /** Measures it on data of one activity, whose labels are the phases. */
  public static PhaseAgreement measure(
      UnitTrials labelled, Recipe recipe, String activity, Progress progress) {
    List<String> phases = labelled.set().schema().labels();
    List<String> subjects = labelled.subjects();
    UnitTrials blind =
        new UnitTrials(withoutPhases(labelled.set(), activity), subjects, labelled.seed());
    Map<String, long[]> windows = new LinkedHashMap<>();
    long right = 0;
    for (String subject : subjects) {
      Pipeline pipeline = blind.train(List.of(subject), recipe);
      new UnitModel(pipeline.stages())
          .unitsOf(0)
          .forEach(unit -> windows.putIfAbsent(unit, new long[phases.size()]));
      Map<String, long[]> known = count(pipeline, labelled, other -> !other.equals(subject));
      for (Map.Entry<String, long[]> unit : count(pipeline, labelled, subject::equals).entrySet()) {
        long[] counts = unit.getValue();
        right += counts[largest(known.getOrDefault(unit.getKey(), new long[1]))];
        long[] total = requireNonNull(windows.get(unit.getKey()));
        Arrays.setAll(total, phase -> total[phase] + counts[phase]);
      }
      progress.advance("Leaving out subjects", subjects.indexOf(subject) + 1, subjects.size());
    }
    long[] byPhase = new long[phases.size()];
    Arrays.setAll(
        byPhase, phase -> windows.values().stream().mapToLong(counts -> counts[phase]).sum());
    double total = (double) Math.max(1, Arrays.stream(byPhase).sum());
    return new PhaseAgreement(phases, windows, right / total, byPhase[largest(byPhase)] / total);
  }

  private static TrainingSet withoutPhases(TrainingSet set, String activity) {
    return new TrainingSet(
        set.schema().withLabels(List.of(activity)),
        set.segments().stream()
            .map(
                segment ->
                    new Segment(
                        segment.stream(),
                        segment.frames(),
                        Arrays.stream(segment.labels()).map(label -> Math.min(0, label)).toArray()))
            .toList());
  }

  /** For each unit, the windows of some subjects in each phase. */
  private static Map<String, long[]> count(
      Pipeline pipeline, UnitTrials labelled, Predicate<String> subjects) {
    int phases = labelled.set().schema().labels().size();
    Map<String, long[]> counts = new HashMap<>();
    labelled.decode(
        pipeline,
        subjects,
        (decision, phase) ->
            counts.computeIfAbsent(decision.unit(), unit -> new long[phases])[phase]++);
    return counts;
  }

  private static int largest(long[] counts) {
    return IntStream.range(0, counts.length)
        .boxed()
        .max(Comparator.comparingLong(i -> counts[i]))
        .orElseThrow();
  }
}
