package io.kinestream.cli.results;

import io.kinestream.cli.common.Brokers;
import io.kinestream.cli.common.LogFile;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.jobs.summary.SummaryOptions;
import io.kinestream.kafka.Topics;
import io.kinestream.local.JobWatch;
import io.kinestream.local.SummaryRun;
import io.kinestream.models.InputException;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.wire.results.ResultKind;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the summary job in this process. */
@Command(
    name = "summarize",
    description = {
      "Turn the activities topic into the bouts and summaries topics until Ctrl-C.",
      "Without state to resume from, it starts at the oldest activity."
    },
    footer = {
      "",
      "Example:",
      "  kinestream summarize --bootstrap-servers 127.0.0.1:9092 \\",
      "      --zone Europe/Berlin --state-dir state/"
    })
public final class SummarizeCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Mixin private KafkaOptions kafkaOptions;

  @Mixin private SummaryOptions options;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep checkpoints here, and resume from them. It may be the one that run uses.")
  private @Nullable Path stateDir;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The parallel copies of each operator (default: ${DEFAULT-VALUE}).")
  private int parallelism = 1;

  @Option(names = "--once", description = "Summarise the activities that are there now, and end.")
  private boolean once;

  @Override
  public void run() {
    SummaryRules rules = options.rules();
    if (once && stateDir != null) {
      throw new InputException("--once starts afresh and keeps no state. Leave out --state-dir.");
    }
    PrintWriter err = spec.commandLine().getErr();
    if (stateDir == null && !kafkaOptions.isGiven()) {
      // A second job on serve's own topics would take over the transactions of the first.
      throw new InputException(
          "Name the Kafka brokers with --bootstrap-servers HOST:PORT, or give the --state-dir of run.");
    }
    try (StopSignal stop = new StopSignal();
        Brokers brokers = Brokers.open(kafkaOptions, stateDir)) {
      SummaryRun.Setup setup = new SummaryRun.Setup(rules, brokers.kafka(), stateDir, parallelism);
      err.println("Starting. The log is " + LogFile.path() + ".");
      say(once ? summarizeOnce(setup, stop, err) : follow(setup, stop, err));
    }
  }

  private String follow(SummaryRun.Setup setup, StopSignal stop, PrintWriter err) {
    try (SummaryRun run = SummaryRun.start(setup, null, err::println)) {
      say(
          "Ready: summarising "
              + setup.kafka().topics().activities()
              + " on "
              + setup.kafka().bootstrapServers()
              + ". Ctrl-C stops it.");
      JobWatch.until(stop::isRequested, Map.of("The summary job", run.job()), err::println);
      return run.suspend()
          ? "Stopped."
          : "Stopped without a last commit; are the brokers away? The next run makes up for it.";
    }
  }

  private static String summarizeOnce(SummaryRun.Setup setup, StopSignal stop, PrintWriter err) {
    try (TerminalProgress progress = new TerminalProgress(err)) {
      Topics topics = setup.kafka().topics();
      return SummaryRun.once(setup, stop::isRequested, progress, err::println)
          ? "Wrote " + topics.of(ResultKind.BOUTS) + " and " + topics.summaries() + "."
          : "Stopped before the end.";
    }
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
