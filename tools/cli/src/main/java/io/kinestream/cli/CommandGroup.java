package io.kinestream.cli;

import io.kinestream.cli.alerts.AlertsCommand;
import io.kinestream.cli.alerts.FallsCommand;
import io.kinestream.cli.history.EraseCommand;
import io.kinestream.cli.history.ExportCommand;
import io.kinestream.cli.history.RerunCommand;
import io.kinestream.cli.history.StoreCommand;
import io.kinestream.cli.models.EvaluateCommand;
import io.kinestream.cli.models.InspectCommand;
import io.kinestream.cli.models.ModelsCommand;
import io.kinestream.cli.models.RecipesCommand;
import io.kinestream.cli.models.RecognizeCommand;
import io.kinestream.cli.models.ReportCommand;
import io.kinestream.cli.models.SimulateCommand;
import io.kinestream.cli.models.TrainCommand;
import io.kinestream.cli.networks.ImportCommand;
import io.kinestream.cli.networks.WindowsCommand;
import io.kinestream.cli.research.AnovaCommand;
import io.kinestream.cli.research.BayesCommand;
import io.kinestream.cli.research.GaitCommand;
import io.kinestream.cli.research.LatencyCommand;
import io.kinestream.cli.research.TimeCommand;
import io.kinestream.cli.research.UnitsCommand;
import io.kinestream.cli.results.DashboardCommand;
import io.kinestream.cli.results.RecoverCommand;
import io.kinestream.cli.results.SchemasCommand;
import io.kinestream.cli.results.SummarizeCommand;
import io.kinestream.cli.results.TailCommand;
import io.kinestream.cli.rigs.BenchCommand;
import io.kinestream.cli.rigs.FaultsCommand;
import io.kinestream.cli.rigs.SoakCommand;
import io.kinestream.cli.start.DemoCommand;
import io.kinestream.cli.start.ServeCommand;
import io.kinestream.cli.streams.AnalystCommand;
import io.kinestream.cli.streams.DeployCommand;
import io.kinestream.cli.streams.DeviceCommand;
import io.kinestream.cli.streams.GatewayCommand;
import io.kinestream.cli.streams.ReplayCommand;
import io.kinestream.cli.streams.RunCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Help;

/** The commands, in the groups and the order of {@code --help}. Each group has one package. */
enum CommandGroup {
  START(
      "Start",
      List.of(DemoCommand.class, ServeCommand.class),
      List.of("demo", "serve --host 0.0.0.0 --state-dir state/")),
  MODELS(
      "Models and data",
      List.of(
          RecognizeCommand.class,
          ReportCommand.class,
          ModelsCommand.class,
          TrainCommand.class,
          EvaluateCommand.class,
          InspectCommand.class,
          RecipesCommand.class,
          SimulateCommand.class),
      List.of(
          "recognize phone.csv --out results",
          "report study/ --zone Europe/Berlin --out report",
          "train recordings/ --out walk.model",
          "recognize today.csv --model walk.model --out results")),
  NETWORKS(
      "Your own network",
      List.of(WindowsCommand.class, ImportCommand.class),
      List.of("windows recordings/ --split subjects:03,08 --out windows/")),
  STREAMS(
      "Streams",
      List.of(
          RunCommand.class,
          DeployCommand.class,
          GatewayCommand.class,
          DeviceCommand.class,
          AnalystCommand.class,
          ReplayCommand.class),
      List.of("run --model walk.model --kafka-port 9092")),
  RESULTS(
      "Results",
      List.of(
          TailCommand.class,
          DashboardCommand.class,
          SummarizeCommand.class,
          RecoverCommand.class,
          SchemasCommand.class),
      List.of("dashboard --bootstrap-servers 127.0.0.1:9092")),
  HISTORY(
      "History",
      List.of(StoreCommand.class, ExportCommand.class, RerunCommand.class, EraseCommand.class),
      List.of("export --state-dir state/ --out study/")),
  ALERTS(
      "Alerts",
      List.of(AlertsCommand.class, FallsCommand.class),
      List.of("alerts set --subjects 'ward-*' --inactive 2h --hours 08:00-20:00")),
  RESEARCH(
      "Research (the papers' experiments)",
      List.of(
          GaitCommand.class,
          AnovaCommand.class,
          TimeCommand.class,
          UnitsCommand.class,
          BayesCommand.class,
          LatencyCommand.class),
      List.of("gait recordings/")),
  RIGS(
      "Rigs (speed, faults and memory)",
      List.of(BenchCommand.class, FaultsCommand.class, SoakCommand.class),
      List.of("bench --quick"));

  private final String heading;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<Class<?>> commands;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> examples;

  CommandGroup(String heading, List<Class<?>> commands, List<String> examples) {
    this.heading = heading;
    this.commands = commands;
    this.examples = examples;
  }

  /** The list of commands in {@code --help}: each group's heading, commands and examples. */
  static String list(Help help) {
    StringBuilder text = new StringBuilder();
    for (CommandGroup group : values()) {
      Map<String, Help> members = new LinkedHashMap<>(help.subcommands());
      members
          .values()
          .removeIf(
              member -> !group.commands.contains(member.commandSpec().userObject().getClass()));
      text.append(help.createHeading("%n%s:%n", group.heading)).append(help.commandList(members));
      group.examples.forEach(
          example -> text.append(String.format("    $ kinestream %s%n", example)));
    }
    return text + String.format("%nSee \"kinestream COMMAND --help\" for a command's options.%n");
  }
}
