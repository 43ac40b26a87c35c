package io.kinestream.cli.research;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Groups the tools for motion units. */
@Command(
    name = "units",
    description = "Study and edit the motion units of recipe motion-units.",
    subcommands = {
      DictionaryCommand.class,
      AddCommand.class,
      ClassifyCommand.class,
      AlignCommand.class,
      SeparabilityCommand.class,
      UnitClustersCommand.class,
      SelectCommand.class,
      PhasesCommand.class
    },
    footer = {"", "Example:", "  kinestream units dictionary > mine.yaml"})
public final class UnitsCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    throw new CommandLine.ParameterException(
        spec.commandLine(), "Name a tool: " + String.join(", ", spec.subcommands().keySet()) + ".");
  }
}
