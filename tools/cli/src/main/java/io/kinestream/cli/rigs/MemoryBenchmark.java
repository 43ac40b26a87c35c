package io.kinestream.cli.rigs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.cli.Main;
import io.kinestream.cli.common.LogFile;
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

/**
 * Runs recognize and replay on a recording and on one ten times as long, each in a JVM of its own.
 */
final class MemoryBenchmark {
  private static final String MARK = "live heap bytes: ";

  /** The most heap that survived a full collection while a command ran. */
  record Peak(String command, long fileBytes, long liveHeapBytes) {}

  private MemoryBenchmark() {}

  static List<Peak> run(SimulatedFleet fleet, int longerPackets, Path folder)
      throws IOException, InterruptedException {
    List<Peak> peaks = new ArrayList<>();
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      for (int packets : new int[] {longerPackets / 10, longerPackets}) {
        Path csv = folder.resolve("recording.csv");
        fleet.writeCsv(csv, packets);
        peaks.add(
            measure(
                "recognize",
                csv,
                "--model",
                fleet.modelFile().toString(),
                "--out",
                folder.resolve("results" + packets).toString()));
        peaks.add(
            measure(
                "replay", csv, "--bootstrap-servers", broker.bootstrapServers(), "--speed", "max"));
      }
    }
    peaks.sort(Comparator.comparing(Peak::command));
    return peaks;
  }

  private static Peak measure(String command, Path csv, String... options)
      throws IOException, InterruptedException {
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:MarkSweepDeadRatio=0",
                "-cp",
                System.getProperty("java.class.path"),
                Probe.class.getName(),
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
   * Runs a command while it collects garbage five times a second, and prints the most that was
   * left.
   */
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      LogFile.choose();
      CompletableFuture<Integer> status =
          CompletableFuture.supplyAsync(() -> Main.commandLine().execute(args));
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
      System.exit(status.join());
    }
  }
}
