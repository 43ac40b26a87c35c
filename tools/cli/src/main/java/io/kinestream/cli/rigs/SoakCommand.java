package io.kinestream.cli.rigs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.InputException;
import io.kinestream.rigs.cluster.ClusterJob;
import io.kinestream.rigs.cluster.Footprint;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.rigs.trials.ArrivingSubjects;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.rigs.trials.Trend;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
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
      "Build the jar first: mvn -Dquick -DskipTests package -pl jobs -am"
    },
    footer = {"", "Example:", "  kinestream soak recordings/ --model walk.model --minutes 20"})
public final class SoakCommand implements Callable<Integer> {
  private static final int READINGS = 40;
  private static final int GROUPS_AT_ONCE = 4;
  private static final int MAX_CLIPS = 16;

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
    if (wearers < GROUPS_AT_ONCE || wearers > 10_000 || staySeconds < 4) {
      throw new InputException("A soak takes 4 to 10000 wearers, who stay for at least 4 seconds.");
    }
    if (!(minutes * 60 >= 6.0 * staySeconds && minutes <= 10_080)) {
      throw new InputException("--minutes must cover six stays of a subject, and at most a week.");
    }
    Footprint.requireMeasurable();
    PrintWriter err = spec.commandLine().getErr();
    List<Clip> clips;
    try (TerminalProgress progress = new TerminalProgress(err)) {
      clips =
          options.open(progress).stream()
              .map(recording -> Clip.of(recording, staySeconds))
              .filter(clip -> clip.seconds() > staySeconds - 1)
              .limit(MAX_CLIPS)
              .toList();
    }
    if (clips.isEmpty()) {
      throw new InputException("No recording lasts " + staySeconds + " s. Lower --stay-seconds.");
    }
    return options.onCluster(
        1, err, (broker, cluster) -> soak(clips, broker.connection("soak"), cluster));
  }

  private boolean soak(List<Clip> clips, KafkaConnection kafka, ProcessCluster cluster) {
    ClusterJob job =
        cluster.submit(List.of("--parallelism", "1"), options.jobArguments(kafka, staySeconds / 2));
    job.awaitCheckpoint();
    PrintWriter out = spec.commandLine().getOut();
    out.println("minute  subjects so far  heap MiB  native MiB  checkpoint KiB");
    List<Footprint> readings = new ArrayList<>();
    ArrivingSubjects crowd =
        new ArrivingSubjects(
            kafka,
            clips,
            wearers / GROUPS_AT_ONCE,
            Duration.ofSeconds(staySeconds).dividedBy(GROUPS_AT_ONCE));
    try (crowd) {
      long start = System.nanoTime();
      for (int i = 1; i <= READINGS; i++) {
        double minute = minutes * i / READINGS;
        long checkpointBytes = meanCheckpointBytes(job, start + (long) (minute * 60e9));
        Footprint now = Footprint.of(cluster.taskManagerPid(0), checkpointBytes);
        readings.add(now);
        out.printf(
            Locale.ROOT,
            "%6.1f  %15d  %8.1f  %10.1f  %14d%n",
            minute,
            crowd.subjects(),
            now.heapBytes() / 0x1p20,
            now.nativeBytes() / 0x1p20,
            now.checkpointBytes() >> 10);
        out.flush();
      }
    }
    job.awaitConsumed(kafka);
    int restarts = job.failures();
    job.stop(true);
    Set<String> answered = new HashSet<>();
    try (TopicReader reader = TopicReader.fromStart(kafka, kafka.topics().results(), true)) {
      reader.readToEnd(record -> answered.add(new String(record.key(), UTF_8)));
    }
    out.printf(
        Locale.ROOT,
        "%n%d subjects came and went, %d have results, and the job restarted %d times.%n",
        crowd.subjects(),
        answered.size(),
        restarts);
    out.println("Medians of the second quarter and the last:");
    List<Boolean> level =
        List.of(
            report("heap", readings, Footprint::heapBytes),
            report("native memory", readings, Footprint::nativeBytes),
            report("checkpoint", readings, Footprint::checkpointBytes));
    return !level.contains(false) && restarts == 0 && answered.size() == crowd.subjects();
  }

  /** Looks every second until a time, because RocksDB's checkpoints double between compactions. */
  private static long meanCheckpointBytes(ClusterJob job, long untilNanos) {
    LongSummaryStatistics sizes = new LongSummaryStatistics();
    do {
      Processes.pause(
          Duration.ofNanos(Math.min(TimeUnit.SECONDS.toNanos(1), untilNanos - System.nanoTime())));
      sizes.accept(job.checkpointBytes());
    } while (untilNanos - System.nanoTime() > TimeUnit.MILLISECONDS.toNanos(1));
    return Math.round(sizes.getAverage());
  }

  private boolean report(String name, List<Footprint> readings, ToLongFunction<Footprint> measure) {
    Trend trend = Trend.of(readings.stream().mapToLong(measure).toArray());
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "  %-13s  %8.2f MiB  %8.2f MiB  %+6.1f%%  %s%n",
            name,
            trend.early() / 0x1p20,
            trend.late() / 0x1p20,
            100 * trend.growth(),
            trend.isLevel() ? "level" : "GROWING");
    return trend.isLevel();
  }
}
