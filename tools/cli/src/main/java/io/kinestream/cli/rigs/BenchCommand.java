package io.kinestream.cli.rigs;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.local.StateBackend;
import io.kinestream.rigs.benchmarks.Workload;
import io.kinestream.rigs.suite.BenchSuite;
import io.kinestream.store.DatabaseAddress;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Measures throughput, delay, capacity, a cold start, the gateway, scaling, memory and the kernels.
 */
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
      "  kinestream bench capacity --json",
      "  kinestream bench delay --workload phone --wearers 500 --seconds 60"
    })
public final class BenchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "PART",
      description =
          "throughput, delay, capacity, start, gateway, alerts, overhead (of alerts), store, scaling, memory, models or kernels (default: throughput and delay, about 45 minutes).")
  private List<BenchSuite.Part> parts = List.of(BenchSuite.Part.THROUGHPUT, BenchSuite.Part.DELAY);

  @Option(
      names = "--quick",
      description = "Short runs of the leg workload with Protobuf only: about five minutes.")
  private boolean quick;

  @Option(names = "--json", description = "Print one JSON object instead of lines of text.")
  private boolean json;

  @Option(
      names = "--workload",
      split = ",",
      paramLabel = "NAME",
      description =
          "leg, phone or everyday (default: leg and phone; everyday for capacity, start and overhead; phone for scaling and memory).")
  private @Nullable List<Workload> workloads;

  @Option(
      names = "--packet-format",
      split = ",",
      paramLabel = "FORMAT",
      description =
          "protobuf or json (default: both for throughput; otherwise protobuf, and json for everyday).")
  private @Nullable List<PacketFormat> formats;

  @Option(
      names = "--wearers",
      split = ",",
      paramLabel = "N",
      description =
          "The fleets' sizes (default: 1000 for throughput; 1000 leg, 2500 phone or 10000 everyday, for start and overhead, and also 10 for delay; a search for capacity, whose baseline gets a fiftieth of each; 2000 for gateway and alerts; 10000 for store; 1000,10000,100000 for scaling).")
  private @Nullable List<Integer> wearers;

  @Option(
      names = "--state-backend",
      split = ",",
      paramLabel = "NAME",
      description = "heap or rocksdb, for scaling (default: both).")
  private List<StateBackend> backends = List.of(StateBackend.values());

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

  @Option(
      names = "--database",
      paramLabel = "URL",
      description =
          "An empty database for store, in which its rows stay (default: a temporary SQLite file).")
  private @Nullable String database;

  @Option(
      names = "--growth",
      paramLabel = "N",
      description =
          "Run store again with this many times the rows, which by default takes 50 GiB of disk; 1 not to (default: ${DEFAULT-VALUE}).")
  private int growth = 10;

  @Option(
      names = "--model",
      split = ",",
      paramLabel = "MODEL",
      description =
          "For models, those to time on a simulated phone (default: the ready-made ones, the default recipe and the Python example's network).")
  private List<Path> models = new ArrayList<>();

  /** The command that this one belongs to. */
  public interface Root {
    /** A main class that runs the whole command with its live heap measured. */
    Class<?> memoryProbe();
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    BenchSuite suite =
        new BenchSuite(
            quick,
            workloads,
            formats,
            wearers,
            backends,
            seconds,
            warmUpSeconds,
            packets,
            parallelism,
            database == null ? null : DatabaseAddress.parse(database),
            growth,
            models);
    PrintWriter err = spec.commandLine().getErr();
    BenchReport report;
    try (TerminalProgress progress = new TerminalProgress(err)) {
      report = new BenchReport(json ? err : spec.commandLine().getOut(), err, progress);
      Root root = (Root) spec.root().userObject();
      suite.run(parts, root.getClass(), root.memoryProbe(), report, progress);
    }
    if (json) {
      spec.commandLine().getOut().println(report.toJson());
    }
    return 0;
  }
}
