package io.kinestream.cli.results;

import io.kinestream.cli.common.LogFile;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.jobs.JobDefaults;
import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.jobs.summary.SummaryJob;
import io.kinestream.jobs.summary.SummaryOptions;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.local.Checkpoints;
import io.kinestream.local.Folder;
import io.kinestream.local.FolderLock;
import io.kinestream.local.LocalCluster;
import io.kinestream.local.LocalJob;
import io.kinestream.local.RunSettings;
import io.kinestream.local.StateOrigin;
import io.kinestream.models.InputException;
import io.kinestream.models.summary.SummaryRules;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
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
  /** Nobody needs a minute's summary within a second, and this job's state is the larger. */
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(5);

  private static final long STOP_SECONDS = 45;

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
    RunSettings.requireParallelism(parallelism);
    KafkaConnection kafka = kafkaOptions.connection();
    PrintWriter err = spec.commandLine().getErr();
    err.println("Starting. The log is " + LogFile.path() + ".");
    kafka.createTopics(Topics.DEFAULT_PARTITIONS);
    try (StopSignal stop = new StopSignal();
        Folder folder =
            Folder.orTemporary(stateDir == null ? null : stateDir.resolve("summary-job"));
        FolderLock unused = FolderLock.on(folder.path());
        LocalCluster cluster = LocalCluster.start(parallelism, new Configuration())) {
      Checkpoints checkpoints = new Checkpoints(folder.path().resolve("checkpoints"));
      Configuration flink = settings(checkpoints);
      Optional<Path> resumed = checkpoints.newest();
      StateOrigin.of(kafka).claim(folder.path(), resumed.isPresent());
      if (resumed.isPresent()) {
        err.println("Resuming from " + resumed.get() + ".");
      } else if (hasBouts(kafka)) {
        err.println(
            "There is no state to resume from, so the bouts and summaries of an earlier run will be written again.");
      }
      LocalJob job =
          cluster.submit(
              SummaryJob.NAME, flink, env -> SummaryJob.onKafka(env, rules, kafka, once));
      try {
        if (once) {
          finish(job, stop, kafka);
        } else {
          follow(job, stop, kafka, checkpoints);
        }
      } finally {
        job.cancel();
      }
    }
  }

  private Configuration settings(Checkpoints checkpoints) {
    Configuration flink = checkpoints.settings();
    flink.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    flink.set(
        CheckpointingOptions.CHECKPOINTING_INTERVAL,
        once ? JobDefaults.CHECKPOINT_INTERVAL : CHECKPOINT_INTERVAL);
    // Days of a large fleet's minutes would not fit in the heap.
    flink.set(StateBackendOptions.STATE_BACKEND, "rocksdb");
    flink.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
    // A service outlasts any outage of its brokers.
    flink.set(
        RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS,
        once ? 5 : Integer.MAX_VALUE);
    return flink;
  }

  private void follow(
      LocalJob job, StopSignal stop, KafkaConnection kafka, Checkpoints checkpoints) {
    job.awaitReady();
    checkpoints.keepOnly(job);
    say(
        "Ready: summarising "
            + kafka.topics().activities()
            + " on "
            + kafka.bootstrapServers()
            + ". Ctrl-C stops it.");
    long toldMillis = 0;
    for (long turn = 0; !stop.isRequested(); turn++) {
      job.requireRunning();
      LocalJob.Failure failure = turn % 10 == 0 ? job.lastFailure() : null;
      if (failure != null && failure.timeMillis() != toldMillis) {
        toldMillis = failure.timeMillis();
        spec.commandLine().getErr().println("Restarting the summary job after: " + failure.cause());
      }
      pause();
    }
    // With nowhere to keep them, the open bouts and periods are closed rather than lost.
    boolean clean =
        CompletableFuture.supplyAsync(
                () -> job.stop(checkpoints.directory(), stateDir == null),
                task -> new Thread(task, "kinestream-stop").start())
            .orTimeout(STOP_SECONDS, TimeUnit.SECONDS)
            .handle((savepoint, failure) -> failure == null)
            .join();
    say(
        clean
            ? "Stopped."
            : "Stopped without a last commit; are the brokers away? The next run makes up for it.");
  }

  private void finish(LocalJob job, StopSignal stop, KafkaConnection kafka) {
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      long total = Math.max(1, records(kafka, kafka.topics().activities()));
      while (!job.hasEnded()) {
        if (stop.isRequested()) {
          say("Stopped before the end.");
          return;
        }
        progress.advance("Summarising", Math.min(total, job.metric("checkedRecords")), total);
        pause();
      }
    }
    try {
      job.requireRunning();
    } catch (IllegalStateException ended) {
      if (ended.getCause() != null) {
        throw ended;
      }
    }
    say("Wrote " + kafka.topics().bouts() + " and " + kafka.topics().summaries() + ".");
  }

  private static boolean hasBouts(KafkaConnection kafka) {
    return records(kafka, kafka.topics().bouts()) > 0;
  }

  /** At most this many, since offsets also count deleted records and the marks of transactions. */
  private static long records(KafkaConnection kafka, String topic) {
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      return admin.endOffsets(List.of(topic)).values().stream().mapToLong(Long::longValue).sum();
    }
  }

  private static void pause() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
