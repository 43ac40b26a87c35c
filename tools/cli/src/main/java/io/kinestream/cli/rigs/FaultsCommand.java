package io.kinestream.cli.rigs;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.models.InputException;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.rigs.trials.Comparison;
import io.kinestream.rigs.trials.FaultRun;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Compares a run that suffers faults with one that does not. */
@Command(
    name = "faults",
    description = {
      "Replay recordings through the cluster jar twice: undisturbed, and while TaskManagers and the broker are killed and the job is rescaled, cancelled and resubmitted.",
      "It exits with 1 unless a read_committed consumer gets the same results both times.",
      "Build the jar first: mvn -Dquick -DskipTests package -pl jobs -am"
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
          "The faults in their order: kill (a TaskManager), broker, rescale or cancel (default: ${DEFAULT-VALUE}).")
  private List<FaultRun.Fault> faults;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How much of each recording to send (default: ${DEFAULT-VALUE}).")
  private int seconds = 300;

  @Override
  public Integer call() {
    if (faults.size() > 12 || seconds < 1) {
      throw new InputException("--faults names at most 12, and --seconds is at least 1.");
    }
    PrintWriter err = spec.commandLine().getErr();
    List<Clip> clips;
    try (TerminalProgress progress = new TerminalProgress(err)) {
      clips =
          options.open(progress).stream().map(recording -> Clip.of(recording, seconds)).toList();
    }
    return options.onCluster(
        2,
        err,
        (broker, cluster) -> {
          FaultRun run = new FaultRun(options.model(), clips, broker, cluster, this::say);
          return report(run.undisturbed(faults), run.disturbed(faults));
        });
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
