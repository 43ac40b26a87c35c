package io.kinestream.rigs.benchmarks;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.local.LocalJob;
import io.kinestream.models.spi.Progress;
import java.time.Duration;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Tries whether a job holds a fleet in real time, with the broker, the load and a consumer in this
 * process. Each trial has a new job and new topics.
 */
public final class CapacityBenchmark implements AutoCloseable {
  /** A fleet is held if 99% of its activities come sooner than this. */
  public static final Duration LIMIT = Duration.ofMillis(100);

  /** A trial is given up once the job is this far behind. */
  private static final Duration HOPELESS = Duration.ofSeconds(6);

  private final SimulatedFleet fleet;
  private final Testbed testbed;

  /**
   * What a trial showed.
   *
   * @param delays null if the trial was given up, because it could no longer succeed
   */
  public record Trial(
      int wearers, DelayBenchmark.@Nullable Delays delays, Map<String, Double> coresByRole) {
    public boolean isHeld() {
      return delays != null && delays.p99Ms() < LIMIT.toMillis();
    }
  }

  public CapacityBenchmark(SimulatedFleet fleet, int parallelism) {
    this.fleet = fleet;
    testbed = new Testbed(parallelism, DelayBenchmark.SHORT_RETENTION);
  }

  /** Tries the job that {@code run} starts, and checks its committed results. */
  public Trial ours(PacketFormat format, int wearers, BenchmarkSize size, Progress progress) {
    return trial(
        MeasuredJob.ours(fleet),
        format,
        wearers,
        size,
        progress,
        (audit, packets) -> audit.requireResultsOf(fleet, packets));
  }

  /** Tries the hand-written job on the same packets as JSON, and counts its committed results. */
  public Trial baseline(int wearers, BenchmarkSize size, Progress progress) {
    return trial(
        BaselineJob.ofPackets(fleet),
        PacketFormat.JSON,
        wearers,
        size,
        progress,
        (audit, packets) -> audit.requireActivities(fleet.workload().hopsIn(packets)));
  }

  private Trial trial(
      MeasuredJob contender,
      PacketFormat format,
      int wearers,
      BenchmarkSize size,
      Progress progress,
      ObjIntConsumer<ResultAudit> check) {
    // The state of the trial before would otherwise be collected in the middle of this one.
    System.gc();
    KafkaConnection kafka = testbed.freshTopics();
    LocalJob job = testbed.start(contender, kafka, kafka, "heap");
    try (LiveFleet live = new LiveFleet(fleet, format, wearers, kafka, size)) {
      job.awaitReady();
      LiveFleet.Watch watch = live.watch(false, LIMIT);
      CpuTimes before = CpuTimes.now();
      while (live.hasMore()) {
        boolean warmingUp = live.isWarmingUp();
        live.sendRound(progress);
        job.requireRunning();
        if (watch.lateShare() > 0.01 || watch.behind().compareTo(HOPELESS) > 0) {
          return new Trial(wearers, null, CpuTimes.now().coresSince(before));
        }
        if (warmingUp && !live.isWarmingUp()) {
          before = CpuTimes.now();
        }
      }
      Map<String, Double> cores = CpuTimes.now().coresSince(before);
      // Stopping takes a savepoint, which would delay the last activities.
      long activities = (long) wearers * fleet.workload().hopsIn(live.packets());
      long deadline = System.nanoTime() + HOPELESS.toNanos();
      job.await(
          () -> job.metric(MeasuredJob.PROGRESS) >= activities || System.nanoTime() > deadline);
      testbed.finish(job, kafka, kafka);
      Trial trial = new Trial(wearers, watch.finish(), cores);
      check.accept(ResultAudit.of(kafka, wearers), live.packets());
      return trial;
    } finally {
      job.cancel();
      testbed.delete(kafka);
    }
  }

  @Override
  public void close() {
    testbed.close();
  }
}
