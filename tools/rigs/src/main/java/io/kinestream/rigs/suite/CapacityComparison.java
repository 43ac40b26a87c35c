package io.kinestream.rigs.suite;

import io.kinestream.models.spi.Progress;
import io.kinestream.rigs.benchmarks.BenchmarkSize;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import io.kinestream.rigs.live.CapacityBenchmark;
import io.kinestream.wire.packets.PacketFormat;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the largest fleet of our job, and then of the baseline.
 *
 * @param wearers the only fleets to try on our job, or null to search
 */
record CapacityComparison(
    BenchmarkSize size, @Nullable List<Integer> wearers, BenchListener report, Progress progress) {
  /** Under a large fleet, a cold JVM has no time left for its compiler. */
  private static final List<Integer> WARM_UP_DIVISORS = List.of(4, 2, 1);

  /**
   * The baseline's fleets are this many times smaller. A search should start below its answer,
   * because wearers who leave stay in the checkpoints.
   */
  private static final int BASELINE_DIVISOR = 50;

  // No trial starts after these times, so that both searches end within 15 minutes.
  private static final Duration OUR_SEARCH = Duration.ofSeconds(450);
  private static final Duration BASELINE_SEARCH = Duration.ofMinutes(4);

  /** Starts our search at a fleet of the usual size. */
  void run(SimulatedFleet fleet, PacketFormat format, int usual) {
    int ours;
    try (var benchmark = CapacityBenchmark.ours(fleet, format, size.parallelism(), progress)) {
      ours = largest("our job", benchmark, usual, 1, size.warmUp(), OUR_SEARCH);
    }
    try (var benchmark = CapacityBenchmark.baseline(fleet, size.parallelism(), progress)) {
      // It shares most of its code with the job that has just been compiled.
      Duration warmUp = size.warmUp().dividedBy(2);
      int baseline =
          largest("the baseline", benchmark, usual, BASELINE_DIVISOR, warmUp, BASELINE_SEARCH);
      report.capacity(fleet.workload(), format, size.measured(), ours, baseline);
    }
  }

  private int largest(
      String job,
      CapacityBenchmark benchmark,
      int usual,
      int divisor,
      Duration warmUp,
      Duration allowed) {
    long deadline = System.nanoTime() + allowed.toNanos();
    int[] fleets =
        (wearers == null ? List.of(usual) : wearers)
            .stream().mapToInt(count -> Math.max(1, count / divisor)).sorted().toArray();
    int first = fleets[0];
    if (!warmUp.isZero()) {
      report.starting("Warming up " + job);
      for (int part : WARM_UP_DIVISORS) {
        benchmark.warmUp(Math.max(1, first / part), warmUp.dividedBy(WARM_UP_DIVISORS.size()));
      }
    }
    IntPredicate holds =
        count -> {
          CapacityBenchmark.Trial trial = benchmark.trial(count, size.measured());
          report.trial(job, trial);
          return trial.isHeld();
        };
    report.starting("Trying fleets on " + job);
    int largest =
        wearers == null
            ? CapacitySearch.largest(first, holds, () -> System.nanoTime() < deadline)
            : Arrays.stream(fleets).filter(holds).max().orElse(0);
    report.starting("Checking the results of " + job);
    benchmark.finish();
    return largest;
  }
}
