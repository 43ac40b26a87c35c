package io.kinestream.cli.streams;

import io.kinestream.cli.common.JobOptions;
import io.kinestream.cli.common.LogFile;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.local.JobWatch;
import io.kinestream.local.LocalRun;
import io.kinestream.local.MetricsServer;
import io.kinestream.local.RunSettings;
import io.kinestream.local.WarmUp;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Runs the recognition job in this process. */
@Command(
    name = "run",
    description = {
      "Run the recognition job until Ctrl-C.",
      "With no brokers named, it starts a Kafka broker of its own on 127.0.0.1."
    },
    footer = {
      "",
      "Example:",
      "  kinestream run --model walk.model --kafka-port 9092 --state-dir state/"
    })
public final class RunCommand implements Runnable {
  private static final int DEFAULT_KAFKA_PORT = 9092;

  @Spec private CommandSpec spec;

  @Mixin private JobOptions options;

  @Override
  public void run() {
    RunSettings settings = options.settings(null, DEFAULT_KAFKA_PORT);
    spec.commandLine().getErr().println("Starting. The log is " + LogFile.path() + ".");
    Optional<String> savepoint;
    try (StopSignal stop = new StopSignal();
        MetricsServer metrics = options.metrics(settings.flink());
        LocalRun run = LocalRun.start(settings)) {
      long waiting = WarmUp.beforeReady(run.job(), options.pipeline(), stop::isRequested);
      if (waiting > 0) {
        spec.commandLine().getErr().println("The job is still " + waiting + " records behind.");
      }
      run.resumedFrom().ifPresent(snapshot -> say("Resumed from " + snapshot + "."));
      if (metrics != null) {
        say("Metrics: " + metrics.url());
      }
      say(
          "Ready: model "
              + settings.recognition().modelId()
              + " reads "
              + run.kafka().topics().samples()
              + " on "
              + run.kafka().bootstrapServers()
              + ". Ctrl-C stops it.");
      JobWatch.until(
          stop::isRequested, Map.of("The job", run.job()), spec.commandLine().getErr()::println);
      spec.commandLine().getErr().println("Stopping.");
      savepoint = run.suspend();
    }
    if (savepoint.isEmpty()) {
      say(
          "Stopped without a savepoint; are the brokers away? The next run takes up at the last checkpoint.");
    } else {
      say(
          settings.stateDir() == null
              ? "Stopped."
              : "Stopped. The savepoint is " + savepoint.get());
    }
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
