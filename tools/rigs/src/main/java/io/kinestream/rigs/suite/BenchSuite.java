package io.kinestream.rigs.suite;

import io.kinestream.local.StateBackend;
import io.kinestream.local.state.Folder;
import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.rigs.benchmarks.BenchmarkSize;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import io.kinestream.rigs.benchmarks.Throughput;
import io.kinestream.rigs.benchmarks.ThroughputBenchmark;
import io.kinestream.rigs.benchmarks.Workload;
import io.kinestream.rigs.history.StoreBenchmark;
import io.kinestream.rigs.kernels.KernelBenchmark;
import io.kinestream.rigs.live.DelayBenchmark;
import io.kinestream.rigs.live.OverheadBenchmark;
import io.kinestream.rigs.live.StartBenchmark;
import io.kinestream.rigs.phones.AlertBenchmark;
import io.kinestream.rigs.phones.GatewayBenchmark;
import io.kinestream.store.DatabaseAddress;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A choice of benchmarks and of their sizes. Whatever is null takes each part's usual value.
 *
 * @param quick whether the usual values are those of a short run
 * @param packets the packets in a backlog
 * @param database that of the store's benchmark
 * @param growth how many times the rows its second run has
 * @param models those whose cost is measured in place of the usual ones
 */
public record BenchSuite(
    boolean quick,
    @Nullable List<Workload> workloads,
    @Nullable List<PacketFormat> formats,
    @Nullable List<Integer> wearers,
    List<StateBackend> backends,
    @Nullable Integer seconds,
    @Nullable Integer warmUpSeconds,
    int packets,
    int parallelism,
    @Nullable DatabaseAddress database,
    int growth,
    List<Path> models) {
  private static final int BACKLOG_WEARERS = 1000;

  /** What can be measured, and its usual seconds of warm-up and of timing, in full and quickly. */
  public enum Part {
    THROUGHPUT(60, 15, 45, 5),
    DELAY(90, 300, 15, 30),
    CAPACITY(90, 20, 30, 6),
    START(0, 60, 0, 15),
    GATEWAY(90, 120, 75, 30),
    ALERTS(75, 80, 60, 30),
    OVERHEAD(100, 120, 80, 60),
    STORE(30, 90, 5, 10),
    SCALING(60, 5, 6, 2),
    MEMORY(0, 1, 0, 1),
    MODELS(6, 6, 2, 1),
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

  public BenchSuite {
    if (growth < 1 || growth > 100) {
      throw new InputException("--growth must be from 1 to 100.");
    }
    if (wearers != null && wearers.stream().anyMatch(count -> count < 1 || count > 1_000_000)) {
      throw new InputException("--wearers takes numbers from 1 to 1000000.");
    }
  }

  /**
   * Runs some parts in turn.
   *
   * @param command the main class of the kinestream command
   * @param memoryProbe see {@link MemoryBenchmark#run}
   */
  public void run(
      List<Part> parts,
      Class<?> command,
      Class<?> memoryProbe,
      BenchListener report,
      Progress progress)
      throws IOException, InterruptedException {
    Map<Workload, SimulatedFleet> fleets = new EnumMap<>(Workload.class);
    try (Folder folder = Folder.orTemporary(null)) {
      Function<Workload, SimulatedFleet> fleetOf =
          workload ->
              fleets.computeIfAbsent(
                  workload,
                  key -> {
                    report.starting("Preparing the " + workload + " model and simulated wearers");
                    return SimulatedFleet.train(workload, folder.path());
                  });
      for (Part part : parts) {
        BenchmarkSize size = size(part);
        if (part == Part.GATEWAY) {
          gateway(size, report, progress);
          continue;
        }
        if (part == Part.ALERTS) {
          alerts(command, size, report, progress);
          continue;
        }
        if (part == Part.MODELS) {
          models(() -> fleetOf.apply(Workload.PHONE), size, report);
          continue;
        }
        if (part == Part.STORE) {
          int count = or(wearers, List.of(quick ? 1000 : 10_000)).get(0);
          report.starting("Holding a month of " + count + " wearers in the store");
          new StoreBenchmark(size).run(count, growth, database, progress).forEach(report::store);
          continue;
        }
        for (Workload workload : workloads(part)) {
          SimulatedFleet fleet = fleetOf.apply(workload);
          switch (part) {
            case THROUGHPUT -> throughput(workload, fleet, size, report);
            case DELAY -> delay(workload, fleet, size, report, progress);
            case CAPACITY ->
                new CapacityComparison(size, wearers, report, progress)
                    .run(fleet, formatOf(workload), usualFleet(workload));
            case START -> start(workload, fleet, size, report, progress);
            case SCALING -> scaling(workload, fleet, size, report);
            case MEMORY -> {
              report.starting("Measuring the memory of recognize and replay");
              MemoryBenchmark.run(memoryProbe, fleet, Math.max(200, packets / 10), folder.path())
                  .forEach(peak -> report.memory(workload, peak));
            }

            case OVERHEAD -> overhead(fleet, size, folder.path(), report, progress);
            case GATEWAY, ALERTS, STORE, MODELS -> throw new AssertionError("It has no workload.");
            case KERNELS -> {
              report.starting("Timing the " + workload + " kernels with JMH");
              report.kernels(workload, KernelBenchmark.run(fleet, size));
            }
          }
        }
      }
    }
  }

  private void throughput(
      Workload workload, SimulatedFleet fleet, BenchmarkSize size, BenchListener report) {
    try (ThroughputBenchmark benchmark = new ThroughputBenchmark(size)) {
      report.starting("Timing the " + workload + " baseline");
      Throughput baseline = benchmark.baseline(fleet);
      for (PacketFormat format :
          or(
              formats,
              quick
                  ? List.of(PacketFormat.PROTOBUF)
                  : List.of(PacketFormat.PROTOBUF, PacketFormat.JSON))) {
        for (int count : or(wearers, List.of(BACKLOG_WEARERS))) {
          report.starting(
              "Timing our job and the ceiling on "
                  + workload
                  + " as "
                  + BenchListener.word(format));
          report.throughput(
              workload, format, count, benchmark.oursAndCeiling(fleet, format, count), baseline);
        }
      }
    }
  }

  private void delay(
      Workload workload,
      SimulatedFleet fleet,
      BenchmarkSize size,
      BenchListener report,
      Progress progress) {
    int usual = usualFleet(workload);
    try (DelayBenchmark benchmark = new DelayBenchmark(parallelism)) {
      for (PacketFormat format : or(formats, List.of(workload.usualFormat()))) {
        for (int count : or(wearers, quick ? List.of(usual) : List.of(usual, 10))) {
          report.starting("Holding " + count + " " + workload + " wearers in real time");
          DelayBenchmark.Outcome outcome = benchmark.run(fleet, format, count, size, progress);
          report.delay(workload, format, count, size.measured(), outcome);
        }
      }
    }
  }

  private static int usualFleet(Workload workload) {
    return switch (workload) {
      case LEG -> 1000;
      case PHONE -> 2500;
      case EVERYDAY -> 10_000;
    };
  }

  private PacketFormat formatOf(Workload workload) {
    return or(formats, List.of(workload.usualFormat())).get(0);
  }

  private void start(
      Workload workload,
      SimulatedFleet fleet,
      BenchmarkSize size,
      BenchListener report,
      Progress progress) {
    PacketFormat format = formatOf(workload);
    int count = or(wearers, List.of(usualFleet(workload))).get(0);
    report.starting("Starting the job under " + count + " " + workload + " wearers");
    report.start(
        workload,
        format,
        count,
        size.measured(),
        StartBenchmark.run(fleet, format, count, size, progress));
  }

  private void gateway(BenchmarkSize size, BenchListener report, Progress progress)
      throws IOException {
    for (int phones : or(wearers, List.of(2000))) {
      report.starting(
          "Holding " + phones + " phones through the gateway, and then straight to Kafka");
      report.gateway(phones, size.measured(), new GatewayBenchmark(phones, size).run(progress));
    }
  }

  private void alerts(Class<?> command, BenchmarkSize size, BenchListener report, Progress progress)
      throws IOException {
    for (int phones : or(wearers, List.of(2000))) {
      report.starting(
          "Timing the falls of "
              + phones
              + " phones to a webhook, and then killing the job and the receiver");
      report.alerts(
          phones, size.measured(), new AlertBenchmark(phones, size).run(command, progress));
    }
  }

  private void overhead(
      SimulatedFleet fleet,
      BenchmarkSize size,
      Path folder,
      BenchListener report,
      Progress progress) {
    Workload workload = fleet.workload();
    for (int count : or(wearers, List.of(usualFleet(workload)))) {
      report.starting(
          "Holding " + count + " " + workload + " wearers with and without alerts, in turns");
      report.overhead(
          workload,
          count,
          OverheadBenchmark.run(fleet, formatOf(workload), count, size, folder, progress));
    }
  }

  /**
   * Unless others are named: the ready-made models, the default recipe as their baseline, and an
   * imported network.
   */
  private void models(Supplier<SimulatedFleet> fleet, BenchmarkSize size, BenchListener report) {
    List<Pipeline> timed =
        models.isEmpty()
            ? Stream.concat(
                    Stream.of(ReadyModel.values()).map(Pipeline::load),
                    Stream.of(
                        Pipeline.load(fleet.get().modelFile()),
                        ModelCostBenchmark.exampleNetwork()))
                .toList()
            : models.stream().map(Pipeline::load).toList();
    report.starting("Timing " + timed.size() + (timed.size() == 1 ? " model" : " models"));
    timed.forEach(model -> report.model(new ModelCostBenchmark().run(model, size)));
  }

  private void scaling(
      Workload workload, SimulatedFleet fleet, BenchmarkSize size, BenchListener report) {
    try (ThroughputBenchmark benchmark = new ThroughputBenchmark(size)) {
      for (StateBackend backend : backends) {
        for (int count :
            or(wearers, quick ? List.of(1000, 10_000) : List.of(1000, 10_000, 100_000))) {
          report.starting(
              "Timing "
                  + count
                  + " "
                  + workload
                  + " streams with "
                  + BenchListener.word(backend)
                  + " state");
          report.scaling(
              workload,
              BenchListener.word(backend),
              count,
              benchmark.ours(fleet, count, BenchListener.word(backend)));
        }
      }
    }
  }

  private List<Workload> workloads(Part part) {

    if (part == Part.SCALING || part == Part.MEMORY) {
      return or(workloads, List.of(Workload.PHONE));
    }
    if (part == Part.CAPACITY || part == Part.START || part == Part.OVERHEAD) {
      return or(workloads, List.of(Workload.EVERYDAY));
    }
    return or(workloads, quick ? List.of(Workload.LEG) : List.of(Workload.LEG, Workload.PHONE));
  }

  private BenchmarkSize size(Part part) {
    return new BenchmarkSize(
        parallelism,
        packets,
        Duration.ofSeconds(or(warmUpSeconds, quick ? part.quickWarmUp : part.warmUp)),
        Duration.ofSeconds(or(seconds, quick ? part.quickMeasured : part.measured)));
  }

  private static <T> T or(@Nullable T chosen, T usual) {
    return chosen != null ? chosen : usual;
  }
}
