package io.kinestream.cli.rigs;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.local.StateBackend;
import io.kinestream.models.Model;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.rigs.cluster.ClusterPlan;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.trials.TrialCluster;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the fault run and the soak both need. */
final class TrialOptions {
  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of recordings.")
  private Path data;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "A ready-made model, or a file written by train.")
  private Path model;

  @Option(
      names = "--state-backend",
      paramLabel = "KIND",
      description = "heap or rocksdb (default: heap).")
  private StateBackend backend = StateBackend.HEAP;

  @Option(
      names = "--image",
      paramLabel = "DIR",
      description =
          "The cluster jar and its lib/ (default: cluster in an archive, or jobs/target/image in a clone).")
  private @Nullable Path image;

  @Option(
      names = "--work-dir",
      paramLabel = "DIR",
      description =
          "An empty folder in which to keep the logs, topics and checkpoints (default: a temporary one, kept only after a failure).")
  private @Nullable Path workDir;

  @Option(
      names = "--flink-config",
      paramLabel = "FILE",
      description =
          "Lines of key: value for the cluster's configuration, as for checkpoints on S3.")
  private @Nullable Path flinkConfig;

  @Option(
      names = "--model-uri",
      paramLabel = "URI",
      description = "Where the cluster reads a copy of the model, such as s3://bucket/walk.model.")
  private @Nullable String modelUri;

  @Mixin private DataOptions dataOptions;

  /** Checks the model and the image, and opens the recordings. */
  List<Recording> open(Progress progress) {
    Model.load(model);
    image();
    return dataOptions.open(data, progress);
  }

  /** Runs a trial on processes of its own, and returns the exit status. */
  int onCluster(
      int taskManagers, boolean highlyAvailable, PrintWriter err, TrialCluster.Trial trial) {
    Map<String, String> settings =
        flinkConfig == null ? Map.of() : ClusterPlan.readSettings(flinkConfig);
    boolean passed =
        new TrialCluster(new ClusterPlan(image(), taskManagers, backend, highlyAvailable, settings))
            .run(workDir, err::println, trial);
    return passed ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
  }

  /** The model, as the cluster jar is given it. */
  String model() {
    return modelUri != null ? modelUri : TrialCluster.locationOf(model);
  }

  private Image image() {
    return image == null ? Image.built() : new Image(image);
  }
}
