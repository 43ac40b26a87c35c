package io.kinestream.cli.research;

import static java.util.Objects.requireNonNull;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.train.TrainingSet;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Compares units that were trained without phase labels with labelled gait phases. */
@Command(
    name = "phases",
    description =
        "Compare an activity's units with labelled gait phases. DATA holds that one activity, and its labels are the phases. Training never sees them, each subject is left out in turn, and decoding is live.",
    footer = {
      "",
      "Example:",
      "  kinestream units phases clips/ --label-column phase --set front_end.window=50ms --set front_end.hop=20ms"
    })
final class PhasesCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private TrainingData data;

  @Option(
      names = "--activity",
      paramLabel = "NAME",
      description = "The dictionary's name for what DATA holds (default: walking).")
  private String activity = "walking";

  @Override
  public void run() {
    Recipe recipe = data.recipe();
    Map<String, long[]> windows = new LinkedHashMap<>();
    List<String> phases;
    long right = 0;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      TrainingSet labelled = data.read(progress);
      phases = labelled.schema().labels();
      TrainingSet blind = withoutPhases(labelled);
      List<String> subjects = TrainingData.subjects(labelled);
      for (String subject : subjects) {
        Pipeline pipeline = data.train(blind, List.of(subject), recipe);
        new UnitModel(pipeline.stages())
            .unitsOf(0)
            .forEach(unit -> windows.putIfAbsent(unit, new long[phases.size()]));
        Map<String, long[]> known = count(pipeline, labelled, other -> !other.equals(subject));
        for (Map.Entry<String, long[]> unit :
            count(pipeline, labelled, subject::equals).entrySet()) {
          long[] counts = unit.getValue();
          right += counts[largest(known.getOrDefault(unit.getKey(), new long[1]))];
          long[] total = requireNonNull(windows.get(unit.getKey()));
          Arrays.setAll(total, phase -> total[phase] + counts[phase]);
        }
        progress.advance("Leaving out subjects", subjects.indexOf(subject) + 1, subjects.size());
      }
    }
    print(windows, phases, right);
  }

  private TrainingSet withoutPhases(TrainingSet set) {
    return new TrainingSet(
        new Schema(set.schema().channels(), set.schema().rateHz(), List.of(activity)),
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
      Pipeline pipeline, TrainingSet set, Predicate<String> subjects) {
    Map<String, long[]> counts = new HashMap<>();
    for (Segment segment : set.segments()) {
      if (subjects.test(segment.stream().subject())) {
        TrainingData.decode(
            pipeline,
            segment,
            (decision, phase) ->
                counts
                    .computeIfAbsent(
                        decision.unit(), unit -> new long[set.schema().labels().size()])[phase]++);
      }
    }
    return counts;
  }

  private static int largest(long[] counts) {
    return IntStream.range(0, counts.length)
        .boxed()
        .max(Comparator.comparingLong(i -> counts[i]))
        .orElseThrow();
  }

  private void print(Map<String, long[]> windows, List<String> phases, long right) {
    long[] byPhase = new long[phases.size()];
    Arrays.setAll(
        byPhase, phase -> windows.values().stream().mapToLong(counts -> counts[phase]).sum());
    double total = (double) Math.max(1, Arrays.stream(byPhase).sum());
    TextTable table =
        new TextTable(1)
            .add(Stream.concat(Stream.of("windows in phase"), phases.stream()).toList());
    windows.forEach(
        (unit, counts) ->
            table.add(
                Stream.concat(Stream.of(unit), Arrays.stream(counts).mapToObj(Long::toString))
                    .toList()));
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        Locale.ROOT,
        "%nAgreement %.3f, with each unit read as its commonest phase in the training subjects.%nAlways naming the commonest phase gives %.3f.%n",
        right / total,
        byPhase[largest(byPhase)] / total);
  }
}
