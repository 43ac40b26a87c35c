package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.evaluation.units.PhaseAgreement;
import io.kinestream.models.recipe.Recipe;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Locale;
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
    PhaseAgreement found;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      found = PhaseAgreement.measure(data.read(progress), recipe, activity, progress);
    }
    TextTable table =
        new TextTable(1)
            .add(Stream.concat(Stream.of("windows in phase"), found.phases().stream()).toList());
    found
        .windows()
        .forEach(
            (unit, counts) ->
                table.add(
                    Stream.concat(Stream.of(unit), Arrays.stream(counts).mapToObj(Long::toString))
                        .toList()));
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        Locale.ROOT,
        "%nAgreement %.3f, with each unit read as its commonest phase in the training subjects.%nAlways naming the commonest phase gives %.3f.%n",
        found.agreement(),
        found.baseline());
  }
}
