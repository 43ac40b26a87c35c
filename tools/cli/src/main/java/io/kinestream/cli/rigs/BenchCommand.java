package io.kinestream.cli.rigs;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.local.Folder;
import io.kinestream.models.InputException;
import io.kinestream.rigs.benchmarks.BenchmarkSize;
import io.kinestream.rigs.benchmarks.DelayBenchmark;
import io.kinestream.rigs.benchmarks.KernelBenchmark;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import io.kinestream.rigs.benchmarks.Throughput;
import io.kinestream.rigs.benchmarks.ThroughputBenchmark;
import io.kinestream.rigs.benchmarks.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Measures throughput, delay, scaling, memory and the kernels. */
@Command(
    name = "bench",
    description = {
      "Measure the job on simulated wearers, through a real broker, with checkpoints and exactly-once results.",
      "Every run's results are checked. Use an otherwise idle machine with 10 GB of temporary disk."
    },
    footer = {
      "",
      "Examples:",
      "  kinestream bench --quick --json",
      "  kinestream bench delay --workload phone --wearers 500 --seconds 60"
    })
public final class BenchCommand implements Callable<Integer> {
  private static final int BACKLOG_WEARERS = 1000;

  /** What can be measured, and its usual seconds of warm-up and of timing, in full and quickly. */
  enum Part {
    THROUGHPUT(60, 15, 25, 5),
    DELAY(90, 300, 15, 30),
    SCALING(60, 5, 6, 2),
    MEMORY(0, 1, 0, 1),
    KERNELS(2, 2, 1, 1);

    private final int warmUp;
    private final int measured;
    private final int quickWarmUp;
    private final int quickMeasured;

    Part(int warmUp, int measured, int quickWarmUp, int quickMeasured) {
      this.warmUp = warmUp;
      this.measured = measured;
      this.quickWarmUp = quickWarmUp;
      this.quickMeasured = quickMeasured;
    }
  }

  /** Where Flink keeps state. */
  enum Backend {
    HEAP,
    ROCKSDB
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "PART",
      description =
          "throughput, delay, scaling, memory or kernels (default: throughput and delay, about 45 minutes).")
  private List<Part> parts = List.of(Part.THROUGHPUT, Part.DELAY);

  @Option(
      names = "--quick",
      description = "Short runs of the leg workload with Protobuf only: about four minutes.")
  private boolean quick;

  @Option(names = "--json", description = "Print one JSON object instead of lines of text.")
  private boolean json;

  @Option(
      names = "--workload",
      split = ",",
      paramLabel = "NAME",
      description = "leg or phone (default: both; phone for scaling and memory).")
  private @Nullable List<Workload> workloads;

  @Option(
      names = "--packet-format",
      split = ",",
      paramLabel = "FORMAT",
      description = "protobuf or json (default: both for throughput, protobuf for delay).")
  private @Nullable List<PacketFormat> formats;

  @Option(
      names = "--wearers",
      split = ",",
      paramLabel = "N",
      description =
          "The fleets' sizes (default: 1000 for throughput; 1000 leg or 2500 phone, and 10, for delay; 1000,10000,100000 for scaling).")
  private @Nullable List<Integer> wearers;

  @Option(
      names = "--state-backend",
      split = ",",
      paramLabel = "NAME",
      description = "heap or rocksdb, for scaling (default: both).")
  private List<Backend> backends = List.of(Backend.values());

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "The least time that each figure is measured for.")
  private @Nullable Integer seconds;

  @Option(
      names = "--warm-up-seconds",
      paramLabel = "N",
      description = "The least time that is run and left out before each figure.")
  private @Nullable Integer warmUpSeconds;

  @Option(
      names = "--packets",
      paramLabel = "N",
      description =
          "The packets in a backlog; for memory, ten times those in the longer recording (default: ${DEFAULT-VALUE}).")
  private int packets = 600_000;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The parallel copies of each operator (default: ${DEFAULT-VALUE}).")
  private int parallelism = 2;

  private final Map<Workload, SimulatedFleet> fleets = new EnumMap<>(Workload.class);

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (wearers != null && wearers.stream().anyMatch(count -> count < 1 || count > 1_000_000)) {
      throw new InputException("--wearers takes numbers from 1 to 1000000.");
    }
    BenchReport report =
        new BenchReport(json ? spec.commandLine().getErr() : spec.commandLine().getOut());
    try (Folder folder = Folder.orTemporary(null);
        TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      Function<Workload, SimulatedFleet> fleetOf =
          workload ->
              fleets.computeIfAbsent(
                  workload,
                  key -> {
                    announce("Training the " + workload + " model on simulated subjects");
                    return SimulatedFleet.train(workload, folder.path());
                  });
      for (Part part : parts) {
        BenchmarkSize effort = effort(part);
        for (Workload workload : workloads(part)) {
          SimulatedFleet fleet = fleetOf.apply(workload);
          switch (part) {
            case THROUGHPUT -> throughput(workload, fleet, effort, report);
            case DELAY -> delay(workload, fleet, effort, report, progress);
            case SCALING -> scaling(workload, fleet, effort, report);
            case MEMORY -> {
              announce("Measuring the memory of recognize and replay");
              MemoryBenchmark.run(fleet, Math.max(200, packets / 10), folder.path())
                  .forEach(peak -> report.memory(workload, peak));
            }
            case KERNELS -> {
              announce("Timing the " + workload + " kernels with JMH");
              report.kernels(workload, KernelBenchmark.run(fleet, effort));
            }
          }
        }
      }
    }
    if (json) {
      spec.commandLine().getOut().println(report.toJson());
    }
    return 0;
  }

  private void throughput(
      Workload workload, SimulatedFleet fleet, BenchmarkSize effort, BenchReport report) {
    try (ThroughputBenchmark benchmark = new ThroughputBenchmark(effort)) {
      announce("Timing the " + workload + " baseline");
      Throughput baseline = benchmark.baseline(fleet);
      for (PacketFormat format :
          or(
              formats,
              quick
                  ? List.of(PacketFormat.PROTOBUF)
                  : List.of(PacketFormat.PROTOBUF, PacketFormat.JSON))) {
        for (int count : or(wearers, List.of(BACKLOG_WEARERS))) {
          announce(
              "Timing our job and the ceiling on " + workload + " as " + BenchReport.word(format));
          report.throughput(
              workload, format, count, benchmark.oursAndCeiling(fleet, format, count), baseline);
        }
      }
    }
  }

  private void delay(
      Workload workload,
      SimulatedFleet fleet,
      BenchmarkSize effort,
      BenchReport report,
      TerminalProgress progress) {
    int usual = workload == Workload.LEG ? 1000 : 2500;
    try (DelayBenchmark benchmark = new DelayBenchmark(parallelism)) {
      for (PacketFormat format : or(formats, List.of(PacketFormat.PROTOBUF))) {
        for (int count : or(wearers, quick ? List.of(usual) : List.of(usual, 10))) {
          announce("Holding " + count + " " + workload + " wearers in real time");
          DelayBenchmark.Outcome outcome = benchmark.run(fleet, format, count, effort, progress);
          progress.close();
          report.delay(workload, format, count, effort.measured(), outcome);
        }
      }
    }
  }

  private void scaling(
      Workload workload, SimulatedFleet fleet, BenchmarkSize effort, BenchReport report) {
    try (ThroughputBenchmark benchmark = new ThroughputBenchmark(effort)) {
      for (Backend backend : backends) {
        for (int count :
            or(wearers, quick ? List.of(1000, 10_000) : List.of(1000, 10_000, 100_000))) {
          announce(
              "Timing "
                  + count
                  + " "
                  + workload
                  + " streams with "
                  + BenchReport.word(backend)
                  + " state");
          report.scaling(
              workload,
              BenchReport.word(backend),
              count,
              benchmark.ours(fleet, count, BenchReport.word(backend)));
        }
      }
    }
  }

  private List<Workload> workloads(Part part) {
    if (part == Part.SCALING || part == Part.MEMORY) {
      return or(workloads, List.of(Workload.PHONE));
    }
    return or(workloads, quick ? List.of(Workload.LEG) : List.of(Workload.values()));
  }

  private BenchmarkSize effort(Part part) {
    return new BenchmarkSize(
        parallelism,
        packets,
        Duration.ofSeconds(or(warmUpSeconds, quick ? part.quickWarmUp : part.warmUp)),
        Duration.ofSeconds(or(seconds, quick ? part.quickMeasured : part.measured)));
  }

  private void announce(String step) {
    spec.commandLine().getErr().println(step + "...");
  }

  private static <T> T or(@Nullable T chosen, T usual) {
    return chosen != null ? chosen : usual;
  }
}
