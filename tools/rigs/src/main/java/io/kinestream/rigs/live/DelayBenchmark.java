package io.kinestream.rigs.live;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.LocalJob;
import io.kinestream.local.WarmUp;
import io.kinestream.models.spi.Progress;
import io.kinestream.rigs.benchmarks.BenchmarkSize;
import io.kinestream.rigs.benchmarks.CpuTimes;
import io.kinestream.rigs.benchmarks.MeasuredJob;
import io.kinestream.rigs.benchmarks.ResultAudit;
import io.kinestream.rigs.benchmarks.Roster;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import io.kinestream.rigs.benchmarks.Testbed;
import io.kinestream.wire.packets.PacketFormat;
import java.util.Map;
import java.util.function.Supplier;

/** Holds a fleet in real time, with the broker, the load and two consumers in this process. */
public final class DelayBenchmark implements AutoCloseable {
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
    testbed = new Testbed(parallelism);
  }

  public Outcome run(
      SimulatedFleet fleet,
      PacketFormat format,
      int wearers,
      BenchmarkSize size,
      Progress progress) {
    KafkaConnection kafka = testbed.freshLiveTopics();
    LocalJob job = testbed.start(MeasuredJob.ours(fleet), kafka, kafka, "heap");
    ResultAudit eagerAudit = new ResultAudit(kafka.topics(), Roster.of(wearers));
    ResultAudit carefulAudit = new ResultAudit(kafka.topics(), Roster.of(wearers));
    try (LiveFleet live = new LiveFleet(fleet, format, kafka);
        DelayWatch eager = new DelayWatch(live, kafka, false, eagerAudit);
        DelayWatch careful = new DelayWatch(live, kafka, true, carefulAudit)) {
      job.awaitReady();
      WarmUp.run(fleet.pipeline(), WarmUp.USUAL);
      live.resize(wearers);
      int firstTimed = fleet.workload().openingPackets() + live.roundsIn(size.warmUp());
      Supplier<Delays> uncommitted = time(eager, firstTimed);
      Supplier<Delays> committed = time(careful, firstTimed);
      live.send(firstTimed, job::requireRunning, "Seconds of warm-up", progress);
      CpuTimes before = CpuTimes.now();
      live.send(
          live.roundsIn(size.measured()), job::requireRunning, "Seconds in real time", progress);
      live.flush();
      Map<String, Double> cores = CpuTimes.now().coresSince(before);
      testbed.finish(job, kafka, kafka);
      eager.finish();
      careful.finish();
      Outcome outcome =
          new Outcome(
              uncommitted.get(),
              committed.get(),
              cores.values().stream().mapToDouble(share -> share).sum(),
              cores);
      eagerAudit.requireActivities(fleet.workload(), live.rounds());
      carefulAudit.requireResultsOf(fleet, live.rounds());
      return outcome;
    } finally {
      job.cancel();
      testbed.delete(kafka);
    }
  }

  /** Starts timing, and returns what to ask once the watch has finished. */
  private static Supplier<Delays> time(DelayWatch watch, int firstTimed) {
    DelayWatch.Span warmUp = watch.time(0, firstTimed);
    DelayWatch.Span timed = watch.time(firstTimed, Integer.MAX_VALUE);
    return () ->
        new Delays(
            timed.millisAt(50),
            timed.millisAt(99),
            timed.millisAt(99.9),
            timed.millisAt(100),
            warmUp.millisAt(100));
  }

  @Override
  public void close() {
    testbed.close();
  }
}
