package io.kinestream.rigs.trials;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.replay.Replay;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.models.Result;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ResultJson;
import io.kinestream.rigs.cluster.BrokerProcess;
import io.kinestream.rigs.cluster.ClusterJob;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sends recordings in parts, one for each fault. A fault strikes in the middle of its part, so that
 * packets and uncommitted results are in flight however slowly the machine recovers.
 */
public final class FaultRun {
  private static final Duration PART = Duration.ofSeconds(4);
  private static final long IDLE_SECONDS = 3600;

  /** More than one TaskManager's slots, so that whichever is killed holds part of the job. */
  private static final int PARALLELISM = ProcessCluster.SLOTS + 1;

  /**
   * What a run left in the topics.
   *
   * @param results the committed ones
   * @param aborted results that were written and never committed
   */
  public record Outcome(
      long packets, List<Result> results, long rejections, long aborted, int restarts) {}

  /** What can be done to a running job. */
  public enum Fault {
    KILL,
    BROKER,
    RESCALE,
    CANCEL
  }

  private final Path model;
  private final List<Clip> clips;
  private final BrokerProcess broker;
  private final ProcessCluster cluster;
  private final Consumer<String> steps;
  private int killed;

  /** {@code steps} hears a sentence as each step begins. */
  public FaultRun(
      Path model,
      List<Clip> clips,
      BrokerProcess broker,
      ProcessCluster cluster,
      Consumer<String> steps) {
    this.model = model;
    this.clips = clips;
    this.broker = broker;
    this.cluster = cluster;
    this.steps = steps;
  }

  public Outcome undisturbed(List<Fault> faults) {
    KafkaConnection kafka = broker.connection("undisturbed");
    steps.accept("Replaying " + clips.size() + " recordings undisturbed.");
    ClusterJob job = submit(kafka, PARALLELISM, null);
    Replay replay = new Replay(kafka, ReplayOptions.DEFAULT.withSpeed(ReplayOptions.FLAT_OUT));
    int parts = faults.size() + 1;
    long packets = 0;
    for (int part = 0; part < parts; part++) {
      packets += send(replay, part, parts);
    }
    Outcome outcome = finish(kafka, job, replay, packets, 0);
    org.apache.flink.util.FileUtils.deleteDirectoryQuietly(
        cluster.checkpoints().directory().resolve(job.id()).toFile());
    return outcome;
  }

  public Outcome disturbed(List<Fault> faults) {
    KafkaConnection kafka = broker.connection("disturbed");
    steps.accept("Replaying them again, with faults.");
    int parts = faults.size() + 1;
    double longest =
        Collections.max(
            clips.stream()
                .collect(
                    Collectors.groupingBy(
                        clip -> clip.stream().subject(), Collectors.summingDouble(Clip::seconds)))
                .values());
    Replay replay =
        new Replay(
            kafka, ReplayOptions.DEFAULT.withSpeed(longest / parts / (double) PART.toSeconds()));
    ClusterJob job = submit(kafka, PARALLELISM, null);
    job.awaitCheckpoint();
    long packets = 0;
    int restarts = 0;
    for (int i = 0; i < faults.size(); i++) {
      int part = i;
      CompletableFuture<Long> sending =
          CompletableFuture.supplyAsync(() -> send(replay, part, parts));
      Processes.pause(PART.dividedBy(2));
      long start = System.nanoTime();
      ClusterJob next = inflict(faults.get(i), kafka, job);
      restarts += next.equals(job) ? 0 : job.failures();
      job = next;
      job.awaitCheckpoint();
      steps.accept(
          "  Checkpoints resumed after "
              + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start)
              + " s.");
      packets += sending.join();
    }
    packets += send(replay, parts - 1, parts);
    return finish(kafka, job, replay, packets, restarts);
  }

  /** Returns the job that runs afterwards. */
  private ClusterJob inflict(Fault fault, KafkaConnection kafka, ClusterJob job) {
    return switch (fault) {
      case KILL -> {
        steps.accept("Killing TaskManager " + (killed % 2 + 1) + ".");
        cluster.killAndRestartTaskManager(killed % 2);
        killed++;
        yield job;
      }
      case BROKER -> {
        steps.accept("Killing the broker, and restarting it.");
        broker.killAndRestart();
        broker.connection(kafka.topics().prefix());
        yield job;
      }
      case RESCALE -> {
        steps.accept(
            "Stopping with a savepoint, and restoring at parallelism " + (PARALLELISM + 1) + ".");
        yield submit(kafka, PARALLELISM + 1, job.stop(false));
      }
      case CANCEL -> {
        steps.accept(
            "Cancelling, and resubmitting from the last checkpoint at parallelism "
                + (PARALLELISM - 1)
                + ".");
        job.cancel();
        yield submit(
            kafka, PARALLELISM - 1, "file:" + cluster.checkpoints().newest().orElseThrow());
      }
    };
  }

  private ClusterJob submit(KafkaConnection kafka, int parallelism, @Nullable String snapshot) {
    List<String> flink = new ArrayList<>(List.of("--parallelism", String.valueOf(parallelism)));
    if (snapshot != null) {
      flink.addAll(List.of("--fromSavepoint", snapshot));
    }
    return cluster.submit(flink, TrialCluster.jobArguments(model, kafka, IDLE_SECONDS));
  }

  private long send(Replay replay, int part, int parts) {
    return replay
        .send(clips.stream().map(clip -> clip.part(part, parts)).toList(), Progress.SILENT)
        .packets();
  }

  private static Outcome finish(
      KafkaConnection kafka, ClusterJob job, Replay replay, long packets, int earlierRestarts) {
    job.awaitCheckpoint();
    job.awaitConsumed(kafka);
    int restarts = earlierRestarts + job.failures();
    job.stop(true);
    List<Result> results = new ArrayList<>();
    try (TopicReader reader = TopicReader.fromStart(kafka, kafka.topics().results(), true)) {
      reader.readToEnd(
          record -> results.add(replay.withRecordedSession(ResultJson.read(record.value()))));
    }
    return new Outcome(
        packets,
        results,
        count(kafka, List.of(kafka.topics().rejected()), true),
        count(kafka, kafka.topics().results(), false) - results.size(),
        restarts);
  }

  private static long count(KafkaConnection kafka, List<String> topics, boolean committedOnly) {
    AtomicLong count = new AtomicLong();
    try (TopicReader reader = TopicReader.fromStart(kafka, topics, committedOnly)) {
      reader.readToEnd(record -> count.incrementAndGet());
    }
    return count.get();
  }
}
