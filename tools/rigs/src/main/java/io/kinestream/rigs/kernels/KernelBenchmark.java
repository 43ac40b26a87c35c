package io.kinestream.rigs.kernels;

import io.kinestream.rigs.benchmarks.BenchmarkSize;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the {@link Kernels} under JMH. */
public final class KernelBenchmark {
  private static final int ITERATIONS = 4;

  private KernelBenchmark() {}

  /** Microseconds for each kernel, by name. Each runs in a JVM of its own, on the fleet's model. */
  public static Map<String, Double> run(SimulatedFleet fleet, BenchmarkSize size) {
    var options =
        new OptionsBuilder()
            .include(Pattern.quote(Kernels.class.getName()))
            .param("workload", fleet.workload().name())
            .param("modelFile", fleet.modelFile().toString())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .warmupIterations(1)
            .warmupTime(TimeValue.milliseconds(size.warmUp().toMillis()))
            .measurementIterations(ITERATIONS)
            .measurementTime(
                TimeValue.milliseconds(Math.max(10, size.measured().toMillis() / ITERATIONS)))
            .forks(1)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    Map<String, Double> micros = new TreeMap<>();
    try {
      new Runner(options)
          .run()
          .forEach(
              result ->
                  micros.put(
                      result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore()));
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH failed.", e);
    }
    return micros;
  }
}
