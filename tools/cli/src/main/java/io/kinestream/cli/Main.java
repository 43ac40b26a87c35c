package io.kinestream.cli;

import io.kinestream.cli.common.LogFile;
import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.rigs.BenchCommand;
import io.kinestream.models.InputException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Spec;

/**
 * The kinestream command. It exits with 0 when done, 2 on wrong usage or input, and 1 otherwise.
 */
@Command(
    name = "kinestream",
    description = "Live recognition of human activity from wearable sensors, on Flink and Kafka.",
    version = "kinestream 0.3.0",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT)
public final class Main implements Runnable, BenchCommand.Root {
  @Spec private CommandSpec spec;

  private Main() {}

  public static void main(String[] args) {
    LogFile.choose();
    System.exit(commandLine().execute(args));
  }

  /** The command, for a caller that sets its own output and does not want the process to exit. */
  public static CommandLine commandLine() {
    CommandLine command = new CommandLine(new Main());
    for (CommandGroup group : CommandGroup.values()) {
      group.commands.forEach(command::addSubcommand);
    }
    command.getCommandSpec().usageMessage().commandListHeading("");
    command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, CommandGroup::list);
    return command
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(Main::wrongUsage)
        .setExecutionExceptionHandler(Main::failed);
  }

  @Override
  public Class<?> memoryProbe() {
    return MemoryProbe.class;
  }

  @Override
  public void run() {
    throw new CommandLine.ParameterException(spec.commandLine(), "Name a command.");
  }

  private static int wrongUsage(CommandLine.ParameterException e, String[] args) {
    CommandLine command = e.getCommandLine();
    command.getErr().println("kinestream: " + e.getMessage());
    if (args.length == 0) {
      command.usage(command.getErr());
    } else {
      CommandLine.UnmatchedArgumentException.printSuggestions(e, command.getErr());
      command.getErr().println("See \"" + command.getCommandSpec().qualifiedName() + " --help\".");
    }
    return CommandLine.ExitCode.USAGE;
  }

  private static int failed(Exception e, CommandLine command, CommandLine.ParseResult parsed) {
    Throwable root = e;
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException) {
        command
            .getErr()
            .println("kinestream: " + SafeText.lines(String.valueOf(cause.getMessage())));
        return CommandLine.ExitCode.USAGE;
      }
      root = cause;
    }
    LoggerFactory.getLogger(Main.class).error("The command failed.", e);
    command
        .getErr()
        .println("kinestream: failed: " + root + "\nThe details are in " + LogFile.path() + ".");
    return CommandLine.ExitCode.SOFTWARE;
  }
}
