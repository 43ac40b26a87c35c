package io.kinestream.local;

import io.kinestream.jobs.JobDefaults;
import io.kinestream.jobs.summary.SummaryJob;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.local.state.Folder;
import io.kinestream.local.state.FolderLock;
import io.kinestream.local.state.StateOrigin;
import io.kinestream.models.InputException;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.wire.results.ResultKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.jspecify.annotations.Nullable;

/** The summary job on a Flink cluster in this process, reading from brokers that already run. */
public final class SummaryRun implements AutoCloseable {
  /** Nobody needs a minute's summary within a second, and this job's state is the larger. */
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(5);

  private static final long STOP_SECONDS = 45;
  private static final String FOLDER = "summary-job";
  private static final String RULES = "rules.txt";

  private final OwnedParts parts;
  private final boolean keepsState;
  private final Checkpoints checkpoints;
  private final LocalJob job;

  /**
   * What a run summarises, and how.
   *
   * @param stateDir where checkpoints are kept, in the subfolder {@code summary-job}, so that the
   *     recognition job can have the same folder; null for nowhere
   */
  public record Setup(
      SummaryRules rules, KafkaConnection kafka, @Nullable Path stateDir, int parallelism) {
    public Setup {
      RunSettings.requireParallelism(parallelism);
    }
  }

  private SummaryRun(
      Setup setup,
      @Nullable LocalCluster shared,
      boolean bounded,
      Consumer<String> notes,
      OwnedParts parts) {
    this.parts = parts;
    KafkaConnection kafka = setup.kafka();
    kafka.createTopics(Topics.DEFAULT_PARTITIONS);
    Path stateDir = setup.stateDir();
    keepsState = stateDir != null;
    Folder folder =
        parts.own(Folder.orTemporary(stateDir == null ? null : stateDir.resolve(FOLDER)));
    parts.own(FolderLock.on(folder.path()));
    checkpoints = new Checkpoints(folder.path().resolve("checkpoints"));
    Optional<Path> resumed = checkpoints.newest();
    StateOrigin.of(kafka).claim(folder.path(), resumed.isPresent());
    if (keepsState) {
      note(setup.rules(), folder.path().resolve(RULES));
    }
    if (resumed.isPresent()) {
      notes.accept("Resuming from " + resumed.get() + ".");
    } else if (records(kafka, kafka.topics().of(ResultKind.BOUTS)) > 0) {
      notes.accept(
          "There is no state to resume from, so the job takes up the summaries of an earlier run and reads the activities again.");
    }
    LocalCluster cluster =
        shared != null
            ? shared
            : parts.own(
                LocalCluster.start(
                    setup.parallelism(),
                    LocalCluster.network(setup.parallelism()),
                    Folder.scratchIn(folder.path())));
    job =
        cluster.submit(
            SummaryJob.NAME,
            flinkSettings(checkpoints, setup.parallelism(), bounded),
            env -> SummaryJob.onKafka(env, setup.rules(), kafka, bounded));
    parts.own(job::cancel);
    if (!bounded) {
      job.awaitReady();
      checkpoints.keepOnly(job);
    }
  }

  /**
   * Starts to follow the activities topic, and returns once the job consumes.
   *
   * @param cluster one with free slots, such as {@link LocalRun#cluster}; null to start one
   * @param notes hears, as sentences, where the job takes up
   */
  public static SummaryRun start(
      Setup setup, @Nullable LocalCluster cluster, Consumer<String> notes) {
    return OwnedParts.starting(parts -> new SummaryRun(setup, cluster, false, notes, parts));
  }

  /**
   * Summarises the activities that are in the topic now.
   *
   * @return false if a stop was requested before the end
   */
  public static boolean once(
      Setup setup, BooleanSupplier stopRequested, Progress progress, Consumer<String> notes) {
    try (SummaryRun run =
        OwnedParts.starting(parts -> new SummaryRun(setup, null, true, notes, parts))) {
      long total = Math.max(1, records(setup.kafka(), setup.kafka().topics().activities()));
      while (!run.job.hasEnded()) {
        if (stopRequested.getAsBoolean()) {
          return false;
        }
        progress.advance("Summarising", Math.min(total, run.job.metric("checkedRecords")), total);
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
      run.job.requireNoFailure();
      return true;
    }
  }

  /** The rules that a state folder's job last ran with, if it has noted any. */
  public static Optional<SummaryRules> lastRules(Path stateDir) {
    Path file = stateDir.resolve(FOLDER).resolve(RULES);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      List<String> lines = Files.readAllLines(file);
      return Optional.of(
          new SummaryRules(
              Stream.of(lines.get(0).split(",", -1)).map(PeriodUnit::valueOf).toList(),
              ZoneId.of(lines.get(1)),
              Duration.parse(lines.get(2)),
              Duration.parse(lines.get(3)),
              Duration.parse(lines.get(4)),
              CutPoints.parse(lines.get(5))));
    } catch (IOException
        | IllegalArgumentException
        | DateTimeException
        | IndexOutOfBoundsException e) {
      throw new InputException(
          file + " cannot be read. The next start of the job writes it again.", e);
    }
  }

  private static void note(SummaryRules rules, Path file) {
    String units = rules.units().stream().map(PeriodUnit::name).collect(Collectors.joining(","));
    try {
      Files.write(
          file,
          Stream.of(
                  units,
                  rules.zone(),
                  rules.maxGap(),
                  rules.silence(),
                  rules.keep(),
                  rules.cutPoints().option())
              .map(Object::toString)
              .toList());
    } catch (IOException e) {
      throw new InputException(file + " cannot be written: " + e, e);
    }
  }

  /** Whether a state folder has a job that is not running. */
  public static boolean isStopped(Path stateDir) {
    try (FolderLock lock =
        Files.isDirectory(stateDir.resolve(FOLDER))
            ? FolderLock.ifFree(stateDir.resolve(FOLDER))
            : null) {
      return lock != null;
    }
  }

  public LocalJob job() {
    return job;
  }

  /**
   * Commits what is complete and stops the job, so that a run with the same state folder resumes
   * here. With no such folder, the open bouts and periods are closed rather than lost.
   *
   * @return false if nothing could be committed in time, as when the brokers are away
   */
  public boolean suspend() {
    return CompletableFuture.supplyAsync(
            () -> job.stop(checkpoints.directory(), !keepsState),
            task -> new Thread(task, "kinestream-stop").start())
        .orTimeout(STOP_SECONDS, TimeUnit.SECONDS)
        .handle((savepoint, failure) -> failure == null)
        .join();
  }

  /**
   * Stops everything that this run started. Records since the last checkpoint are not committed.
   */
  @Override
  public void close() {
    parts.close();
  }

  private static Configuration flinkSettings(
      Checkpoints checkpoints, int parallelism, boolean bounded) {
    Configuration flink = checkpoints.settings();
    flink.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    flink.set(
        CheckpointingOptions.CHECKPOINTING_INTERVAL,
        bounded ? JobDefaults.CHECKPOINT_INTERVAL : CHECKPOINT_INTERVAL);
    // Days of a large fleet's minutes would not fit in the heap.
    flink.set(StateBackendOptions.STATE_BACKEND, StateBackend.ROCKSDB.flinkName());
    flink.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
    // A service outlasts any outage of its brokers.
    flink.set(
        RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS,
        bounded ? 5 : Integer.MAX_VALUE);
    return flink;
  }

  /** At most this many, since offsets also count deleted records and the marks of transactions. */
  private static long records(KafkaConnection kafka, String topic) {
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      return admin.endOffsets(List.of(topic)).values().stream().mapToLong(Long::longValue).sum();
    }
  }
}
