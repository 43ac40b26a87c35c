package io.kinestream.cli.rigs;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.rigs.cluster.Footprint;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.rigs.trials.SoakRun;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Watches a TaskManager's memory while subjects come and go. */
@Command(
    name = "soak",
    description = {
      "Run the cluster jar while subjects come and go, and report whether the TaskManager's heap, its native memory and the checkpoints level off.",
      "It exits with 1 if one of them grows by more than 10%%, or the job restarts.",
      "In a clone, build the jar first: mvn -Dquick -DskipTests package -pl jobs -am"
    },
    footer = {"", "Example:", "  kinestream soak recordings/ --model walk.model --minutes 20"})
public final class SoakCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private TrialOptions options;

  @Option(names = "--minutes", paramLabel = "X", description = "How long to run (default: 20).")
  private double minutes = 20;

  @Option(
      names = "--wearers",
      paramLabel = "N",
      description = "How many subjects send at a time, in four groups (default: ${DEFAULT-VALUE}).")
  private int wearers = 40;

  @Option(
      names = "--stay-seconds",
      paramLabel = "N",
      description =
          "How long a subject sends. It is forgotten half as long after that (default: ${DEFAULT-VALUE}).")
  private int staySeconds = 40;

  @Override
  public Integer call() {
    SoakRun soak = new SoakRun(minutes, wearers, staySeconds);
    Footprint.requireMeasurable();
    PrintWriter err = spec.commandLine().getErr();
    List<Clip> clips;
    try (TerminalProgress progress = new TerminalProgress(err)) {
      clips = soak.clips(options.open(progress));
    }
    PrintWriter out = spec.commandLine().getOut();
    return options.onCluster(
        1,
        false,
        err,
        (broker, cluster) -> {
          out.println("minute  subjects so far  heap MiB  native MiB  checkpoint KiB");
          SoakRun.Outcome outcome =
              soak.run(
                  options.model(),
                  clips,
                  broker.connection("soak"),
                  cluster,
                  reading -> print(reading, out));
          print(outcome, out);
          return outcome.passed();
        });
  }

  private static void print(SoakRun.MemoryReading reading, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%6.1f  %15d  %8.1f  %10.1f  %14d%n",
        reading.minute(),
        reading.subjects(),
        reading.footprint().heapBytes() / 0x1p20,
        reading.footprint().nativeBytes() / 0x1p20,
        reading.footprint().checkpointBytes() >> 10);
    out.flush();
  }

  private static void print(SoakRun.Outcome outcome, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%n%d subjects came and went, %d have results, and the job restarted %d times.%n",
        outcome.subjects(),
        outcome.answered(),
        outcome.restarts());
    out.println("Medians of the second quarter and the last:");
    outcome
        .trends()
        .forEach(
            (name, trend) ->
                out.printf(
                    Locale.ROOT,
                    "  %-13s  %8.2f MiB  %8.2f MiB  %+6.1f%%  %s%n",
                    name,
                    trend.early() / 0x1p20,
                    trend.late() / 0x1p20,
                    100 * trend.growth(),
                    trend.isLevel() ? "level" : "GROWING"));
  }
}
