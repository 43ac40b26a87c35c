package io.kinestream.rigs.benchmarks;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.local.LocalJob;
import io.kinestream.local.WarmUp;
import io.kinestream.models.spi.Progress;
import java.time.Duration;
import java.util.Map;

/** Holds a fleet in real time, with the broker, the load and two consumers in this process. */
public final class DelayBenchmark implements AutoCloseable {
  /** Five minutes of a large fleet would otherwise take over ten gigabytes of disk. */
  static final Map<String, String> SHORT_RETENTION =
      Map.of(
          "log.segment.bytes", String.valueOf(64 << 20),
          "log.retention.bytes", String.valueOf(512 << 20),
          "log.retention.check.interval.ms", "2000");

  private final Testbed testbed;

  /**
   * Milliseconds from a packet's scheduled send to its activities at a consumer.
   *
   * @param warmUpMaxMs the most in the warm-up, which the others leave out. It does not count the
   *     two seconds for which every new stream waits
   */
  public record Delays(
      double p50Ms, double p99Ms, double p999Ms, double maxMs, double warmUpMaxMs) {}

  /**
   * What a run measured.
   *
   * @param coresUsed the whole process's CPU time for each second
   */
  public record Outcome(
      Delays uncommitted, Delays committed, double coresUsed, Map<String, Double> coresByRole) {}

  public DelayBenchmark(int parallelism) {
    testbed = new Testbed(parallelism, SHORT_RETENTION);
  }

  public Outcome run(
      SimulatedFleet fleet,
      PacketFormat format,
      int wearers,
      BenchmarkSize size,
      Progress progress) {
    KafkaConnection kafka = testbed.freshTopics();
    LocalJob job = testbed.start(MeasuredJob.ours(fleet), kafka, kafka, "heap");
    try (LiveFleet live = new LiveFleet(fleet, format, wearers, kafka, size)) {
      job.awaitReady();
      WarmUp.run(fleet.pipeline(), WarmUp.USUAL);
      LiveFleet.Watch eager = live.watch(false, Duration.ZERO);
      LiveFleet.Watch careful = live.watch(true, Duration.ZERO);
      while (live.isWarmingUp()) {
        live.sendRound(progress);
        job.requireRunning();
      }
      CpuTimes before = CpuTimes.now();
      while (live.hasMore()) {
        live.sendRound(progress);
        job.requireRunning();
      }
      Map<String, Double> cores = CpuTimes.now().coresSince(before);
      testbed.finish(job, kafka, kafka);
      Outcome outcome =
          new Outcome(
              eager.finish(),
              careful.finish(),
              cores.values().stream().mapToDouble(share -> share).sum(),
              cores);
      eager.audit.requireActivities(fleet.workload().hopsIn(live.packets()));
      careful.audit.requireResultsOf(fleet, live.packets());
      return outcome;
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
