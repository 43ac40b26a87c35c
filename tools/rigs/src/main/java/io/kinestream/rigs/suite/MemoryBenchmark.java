package io.kinestream.rigs.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.local.EmbeddedBroker;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Runs recognize and replay on a recording and on one ten times as long, each in a JVM of its own.
 */
public final class MemoryBenchmark {
  private static final String MARK = "live heap bytes: ";

  /** The most heap that survived a full collection while a command ran. */
  public record Peak(String command, long fileBytes, long liveHeapBytes) {}

  private MemoryBenchmark() {}

  /**
   * {@code probe} is a main class that gives its arguments to the command through {@link #probe}.
   */
  static List<Peak> run(Class<?> probe, SimulatedFleet fleet, int longerPackets, Path folder)
      throws IOException, InterruptedException {
    List<Peak> peaks = new ArrayList<>();
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      for (int packets : new int[] {longerPackets / 10, longerPackets}) {
        Path csv = folder.resolve("recording.csv");
        fleet.writeCsv(csv, packets);
        peaks.add(
            measure(
                probe,
                "recognize",
                csv,
                "--model",
                fleet.modelFile().toString(),
                "--out",
                folder.resolve("results" + packets).toString()));
        peaks.add(
            measure(
                probe,
                "replay",
                csv,
                "--bootstrap-servers",
                broker.bootstrapServers(),
                "--speed",
                "max"));
      }
    }
    peaks.sort(Comparator.comparing(Peak::command));
    return peaks;
  }

  private static Peak measure(Class<?> probe, String command, Path csv, String... options)
      throws IOException, InterruptedException {
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:MarkSweepDeadRatio=0",
                "-cp",
                System.getProperty("java.class.path"),
                probe.getName(),
                command,
                csv.toString()));
    line.addAll(List.of(options));
    Process process = new ProcessBuilder(line).redirectErrorStream(true).start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IllegalStateException(command + " failed: " + output);
      }
      return new Peak(
          command,
          Files.size(csv),
          Long.parseLong(
              output
                  .substring(output.lastIndexOf(MARK) + MARK.length())
                  .lines()
                  .findFirst()
                  .orElseThrow()));
    } finally {
      process.destroy();
    }
  }

  /**
   * Runs a command while it collects garbage five times a second, prints the most that was left,
   * and returns the command's exit status.
   */
  public static int probe(Supplier<Integer> command) {
    CompletableFuture<Integer> status = CompletableFuture.supplyAsync(command);
    long peak = 0;
    while (!status.isDone()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
      System.gc();
      long live =
          ManagementFactory.getMemoryPoolMXBeans().stream()
              .filter(pool -> pool.getType() == MemoryType.HEAP)
              .mapToLong(pool -> pool.getCollectionUsage().getUsed())
              .sum();
      peak = Math.max(peak, live);
    }
    System.out.println(MARK + peak);
    return status.join();
  }
}
