package io.kinestream.rigs.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Recording;
import io.kinestream.rigs.cluster.ClusterJob;
import io.kinestream.rigs.cluster.Footprint;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * Watches a TaskManager's memory while subjects come and go.
 *
 * @param wearers how many subjects send at a time
 * @param staySeconds how long a subject sends. It is forgotten half as long after that
 */
public record SoakRun(double minutes, int wearers, int staySeconds) {
  private static final int MAX_READINGS = 40;
  private static final int MIN_READINGS = 8;
  private static final int GROUPS_AT_ONCE = 4;
  private static final int MAX_CLIPS = 16;

  /** The memory at one time, and the number of subjects that have come so far. */
  public record MemoryReading(double minute, long subjects, Footprint footprint) {}

  /**
   * What a soak found.
   *
   * @param answered the subjects that have results
   * @param trends of the heap, the native memory and the checkpoints, under those names
   */
  public record Outcome(long subjects, int answered, int restarts, Map<String, Trend> trends) {
    public boolean passed() {
      return trends.values().stream().allMatch(Trend::isLevel)
          && restarts == 0
          && answered == subjects;
    }
  }

  public SoakRun {
    if (wearers < GROUPS_AT_ONCE || wearers > 10_000 || staySeconds < 2) {
      throw new InputException("A soak takes 4 to 10000 wearers, who stay for at least 2 seconds.");
    }
    if (!(minutes * 60 >= 6.0 * staySeconds && minutes <= 10_080)) {
      throw new InputException("--minutes must cover six stays of a subject, and at most a week.");
    }
  }

  /** What the subjects send: the starts of the first recordings that are long enough. */
  public List<Clip> clips(List<Recording> recordings) {
    List<Clip> clips =
        recordings.stream()
            .map(recording -> Clip.of(recording, staySeconds))
            .filter(clip -> clip.seconds() > staySeconds - 1)
            .limit(MAX_CLIPS)
            .toList();
    if (clips.isEmpty()) {
      throw new InputException("No recording lasts " + staySeconds + " s. Lower --stay-seconds.");
    }
    return clips;
  }

  /** Runs the job on a cluster with one TaskManager, and gives each reading as it is taken. */
  public Outcome run(
      String model,
      List<Clip> clips,
      KafkaConnection kafka,
      ProcessCluster cluster,
      Consumer<MemoryReading> taken) {
    ClusterJob job =
        cluster.submit(
            List.of("--parallelism", "1"),
            TrialCluster.jobArguments(model, kafka, staySeconds / 2));
    job.awaitCheckpoint();
    List<Footprint> readings = new ArrayList<>();
    ArrivingSubjects arriving =
        new ArrivingSubjects(
            kafka,
            clips,
            wearers / GROUPS_AT_ONCE,
            Duration.ofSeconds(staySeconds).dividedBy(GROUPS_AT_ONCE));
    try (arriving) {
      long start = System.nanoTime();
      // Each reading stops the TaskManager for a full collection, so a short soak takes fewer.
      int count = (int) Math.max(MIN_READINGS, Math.min(MAX_READINGS, minutes * 12));
      for (int i = 1; i <= count; i++) {
        double minute = minutes * i / count;
        long checkpointBytes = meanCheckpointBytes(job, start + (long) (minute * 60e9));
        Footprint now = Footprint.of(cluster.taskManagerPid(0), checkpointBytes);
        readings.add(now);
        taken.accept(new MemoryReading(minute, arriving.subjects(), now));
      }
    }
    job.awaitConsumed(kafka);
    int restarts = job.failures();
    job.stop(true);
    Set<String> answered = new HashSet<>();
    try (TopicReader reader = TopicReader.fromStart(kafka, kafka.topics().results(), true)) {
      reader.readToEnd(record -> answered.add(new String(record.key(), UTF_8)));
    }
    Map<String, Trend> trends = new LinkedHashMap<>();
    trends.put("heap", trend(readings, Footprint::heapBytes));
    trends.put("native memory", trend(readings, Footprint::nativeBytes));
    trends.put("checkpoint", trend(readings, Footprint::checkpointBytes));
    return new Outcome(arriving.subjects(), answered.size(), restarts, trends);
  }

  private static Trend trend(List<Footprint> readings, ToLongFunction<Footprint> measure) {
    return Trend.of(readings.stream().mapToLong(measure).toArray());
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
}
