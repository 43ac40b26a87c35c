package io.kinestream.cli.rigs;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.deployment.DeployedFile;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.rigs.trials.Comparison;
import io.kinestream.rigs.trials.FaultRun;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Compares a run that suffers faults with one that does not. */
@Command(
    name = "faults",
    description = {
      "Replay recordings through the cluster jar twice: undisturbed, and while processes are killed, models are deployed and the job is rescaled, cancelled and resubmitted.",
      "It runs on the Flink distribution in FLINK_HOME, if that is set.",
      "It exits with 1 unless a read_committed consumer gets the same results both times.",
      "In a clone, build the jar first: mvn -Dquick -DskipTests package -pl jobs -am"
    },
    footer = {
      "",
      "Example:",
      "  kinestream faults recordings/ --model walk.model --state-backend rocksdb"
    })
public final class FaultsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private TrialOptions options;

  @Option(
      names = "--faults",
      split = ",",
      paramLabel = "FAULT",
      defaultValue = "kill,broker,kill,rescale,kill,cancel",
      description =
          "The faults in their order: kill (a TaskManager), jobmanager, broker, rescale, cancel or deploy (default: ${DEFAULT-VALUE}).")
  private List<FaultRun.Fault> listed;

  @Option(
      names = "--random",
      paramLabel = "N",
      description = "In place of --faults: this many, of every kind, in random order.")
  private @Nullable Integer random;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses that order (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--deploy",
      paramLabel = "MODEL",
      description =
          "The model that the fault deploy gives to every other subject, and next rolls back.")
  private @Nullable Path deployed;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How much of each recording to send (default: ${DEFAULT-VALUE}).")
  private int seconds = 300;

  @Override
  public Integer call() {
    List<FaultRun.Fault> faults = faults();
    PrintWriter err = spec.commandLine().getErr();
    List<Clip> clips;
    try (TerminalProgress progress = new TerminalProgress(err)) {
      clips =
          options.open(progress).stream().map(recording -> Clip.of(recording, seconds)).toList();
    }
    if (random != null && clips.stream().allMatch(clip -> clip.seconds() < 2 * random)) {
      throw new InputException(
          random
              + " faults need a recording of at least "
              + 2 * random
              + " s, and --seconds to match.");
    }
    FaultRun.RunModels models = new FaultRun.RunModels(options.model(), deployed);
    return options.onCluster(
        2,
        faults.contains(FaultRun.Fault.JOBMANAGER),
        err,
        (broker, cluster) -> {
          FaultRun run = new FaultRun(models, clips, broker, cluster, this::say);
          return report(run.undisturbed(faults), run.disturbed(faults));
        });
  }

  private List<FaultRun.Fault> faults() {
    if (random != null && spec.commandLine().getParseResult().hasMatchedOption("--faults")) {
      throw new InputException("Give --faults or --random, not both.");
    }
    int count = random == null ? listed.size() : random;
    if (count < 1 || count > 1000 || seconds < 1) {
      throw new InputException("A run has 1 to 1000 faults, and --seconds is at least 1.");
    }
    if (deployed != null) {
      DeployedFile.check(DeployedFile.read(deployed), deployed.toString());
    } else if (listed.contains(FaultRun.Fault.DEPLOY)) {
      throw new InputException("The fault deploy needs --deploy MODEL.");
    }
    return random == null ? listed : FaultRun.Fault.random(random, seed, deployed != null);
  }

  private boolean report(FaultRun.Outcome calm, FaultRun.Outcome rough) {
    if (calm.results().isEmpty()) {
      throw new InputException(
          "The undisturbed run gave no result. Does the model fit the recordings?");
    }
    Comparison comparison = Comparison.of(calm.results(), rough.results());
    boolean same = comparison.isSame() && calm.rejections() == rough.rejections();
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "%n%-12s %9s %9s %9s %9s %9s%n",
        "",
        "packets",
        "results",
        "rejected",
        "aborted",
        "restarts");
    row("undisturbed", calm);
    row("disturbed", rough);
    out.println(
        "Models: "
            + rough.results().stream()
                .map(Result::model)
                .distinct()
                .sorted()
                .collect(Collectors.joining(", ")));
    out.printf(
        Locale.ROOT,
        "%n%s: %d lost, %d twice, %d unexpected, %d out of order; confidences differ by at most %.6f.%n",
        same ? "Same results" : "DIFFERENT RESULTS",
        comparison.lost(),
        comparison.twice(),
        comparison.unexpected(),
        comparison.disordered(),
        comparison.confidenceGap());
    return same;
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }

  private void row(String name, FaultRun.Outcome outcome) {
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "%-12s %9d %9d %9d %9d %9d%n",
            name,
            outcome.packets(),
            outcome.results().size(),
            outcome.rejections(),
            outcome.aborted(),
            outcome.restarts());
  }
}
