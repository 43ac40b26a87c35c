package io.kinestream.cli.streams;

import io.kinestream.cli.common.LogFile;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.jobs.JobDefaults;
import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.jobs.cluster.RecognitionOptions;
import io.kinestream.local.JobWatch;
import io.kinestream.local.LocalRun;
import io.kinestream.local.MetricsServer;
import io.kinestream.local.RunSettings;
import io.kinestream.local.StateBackend;
import io.kinestream.local.state.StateModel;
import io.kinestream.models.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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

  @Mixin private RecognitionOptions options;

  @Mixin private KafkaOptions kafka;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The port of the embedded broker; 0 for any free one (default: 9092).")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep checkpoints and the embedded broker's topics here, and resume from them.")
  private @Nullable Path stateDir;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The parallel copies of each operator (default: ${DEFAULT-VALUE}).")
  private int parallelism = 1;

  @Option(
      names = "--state-backend",
      paramLabel = "KIND",
      description = "heap, or rocksdb for state on disk (default: heap).")
  private StateBackend backend = StateBackend.HEAP;

  @Option(
      names = "--checkpoint-ms",
      paramLabel = "N",
      description =
          "The time between checkpoints, at which results are committed (default: ${DEFAULT-VALUE}).")
  private long checkpointMillis = JobDefaults.CHECKPOINT_INTERVAL.toMillis();

  @Option(
      names = "--metrics-port",
      paramLabel = "N",
      description = "Serve Prometheus metrics on this port; 0 for any free one.")
  private @Nullable Integer metricsPort;

  @Option(
      names = "--metrics-host",
      paramLabel = "HOST",
      description = "The address on which metrics are served (default: 127.0.0.1).")
  private @Nullable String metricsHost;

  @Override
  public void run() {
    RunSettings settings = settings();
    if (stateDir != null && !options.namesModel()) {
      StateModel.requireSame(stateDir, settings.recognition().modelId());
    }
    spec.commandLine().getErr().println("Starting. The log is " + LogFile.path() + ".");
    Optional<String> savepoint;
    try (StopSignal stop = new StopSignal();
        MetricsServer metrics = metrics(settings.flink());
        LocalRun run = LocalRun.start(settings)) {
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
      say(stateDir == null ? "Stopped." : "Stopped. The savepoint is " + savepoint.get());
    }
  }

  private @Nullable MetricsServer metrics(Configuration flink) {
    if (metricsPort == null) {
      return null;
    }
    MetricsServer server =
        new MetricsServer(metricsHost == null ? "127.0.0.1" : metricsHost, metricsPort);
    flink.addAll(server.settings());
    return server;
  }

  private RunSettings settings() {
    if (kafka.isGiven() && kafkaPort != null) {
      throw new InputException(
          "--kafka-port is for the embedded broker. Leave it out when you name brokers.");
    }
    if (metricsHost != null && metricsPort == null) {
      throw new InputException("--metrics-host needs --metrics-port.");
    }
    // A transaction stays open for one interval, and the brokers abort it after 15 minutes.
    if (checkpointMillis < 10 || checkpointMillis > 300_000) {
      throw new InputException(
          "--checkpoint-ms must be from 10 to 300000, not " + checkpointMillis + ".");
    }
    Configuration flink = new Configuration();
    flink.set(StateBackendOptions.STATE_BACKEND, backend.flinkName());
    flink.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(checkpointMillis));
    // A service outlasts any outage of its brokers.
    flink.set(
        RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS, Integer.MAX_VALUE);
    return new RunSettings(
        options.recognition(),
        kafka.isGiven() ? kafka.connection() : null,
        kafkaPort == null ? DEFAULT_KAFKA_PORT : kafkaPort,
        kafka.topicPrefix(),
        stateDir,
        parallelism,
        options.partitions(),
        options.format(),
        flink);
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
