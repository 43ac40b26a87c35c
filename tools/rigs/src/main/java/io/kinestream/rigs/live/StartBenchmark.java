package io.kinestream.rigs.live;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.LocalJob;
import io.kinestream.local.WarmUp;
import io.kinestream.models.spi.Progress;
import io.kinestream.rigs.benchmarks.BenchmarkSize;
import io.kinestream.rigs.benchmarks.MeasuredJob;
import io.kinestream.rigs.benchmarks.ResultAudit;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import io.kinestream.rigs.benchmarks.Testbed;
import io.kinestream.wire.packets.PacketFormat;
import java.util.concurrent.CompletableFuture;

/**
 * Starts the job as {@code run} does, under a fleet that is already sending, and finds how far
 * behind it falls. The figures are a cold start's only in a process that has run no job before.
 */
public final class StartBenchmark {
  private StartBenchmark() {}

  /**
   * What a start showed.
   *
   * @param readySeconds from submitting the job until {@code run} would print Ready
   * @param beforeReadyMs the longest delay of the activities that came before then
   * @param afterReadyMs the longest delay of those that came later
   */
  public record Outcome(double readySeconds, double beforeReadyMs, double afterReadyMs) {}

  public static Outcome run(
      SimulatedFleet fleet,
      PacketFormat format,
      int wearers,
      BenchmarkSize size,
      Progress progress) {
    try (Testbed testbed = new Testbed(size.parallelism())) {
      KafkaConnection kafka = testbed.freshLiveTopics();
      try (LiveFleet live = new LiveFleet(fleet, format, kafka);
          DelayWatch watch = new DelayWatch(live, kafka, false, record -> {})) {
        live.resize(wearers);
        DelayWatch.Span all = watch.time(0, Integer.MAX_VALUE);
        live.sendRound();
        long submitted = System.nanoTime();
        CompletableFuture<LocalJob> starting =
            CompletableFuture.supplyAsync(
                () -> start(testbed, fleet, kafka), task -> new Thread(task, "start").start());
        while (!starting.isDone() || live.rounds() <= fleet.workload().heldPackets()) {
          live.sendRound();
        }
        LocalJob job = starting.join();
        try {
          double readySeconds = (System.nanoTime() - submitted) / 1e9;
          double beforeMs = all.millisAt(100);
          DelayWatch.Span after = watch.time(0, Integer.MAX_VALUE);
          live.send(
              live.roundsIn(size.measured()), job::requireRunning, "Seconds after Ready", progress);
          live.flush();
          testbed.finish(job, kafka, kafka);
          watch.finish();
          ResultAudit.of(kafka, live.roster()).requireResultsOf(fleet, live.rounds());
          return new Outcome(readySeconds, beforeMs, after.millisAt(100));
        } finally {
          job.cancel();
        }
      }
    }
  }

  private static LocalJob start(Testbed testbed, SimulatedFleet fleet, KafkaConnection kafka) {
    LocalJob job = testbed.start(MeasuredJob.ours(fleet), kafka, kafka, "heap");
    job.awaitReady();
    WarmUp.beforeReady(job, fleet.pipeline(), () -> false);
    return job;
  }
}
