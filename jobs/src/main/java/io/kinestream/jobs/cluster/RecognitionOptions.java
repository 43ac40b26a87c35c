package io.kinestream.jobs.cluster;

import io.kinestream.kafka.Topics;
import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.operators.DeployableRecognition;
import io.kinestream.operators.Recognition;
import io.kinestream.operators.deploy.LoadedModel;
import io.kinestream.wire.packets.PacketFormat;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the recognition job, the same in this process and on a cluster. */
public final class RecognitionOptions {
  private static final long MAX_IDLE_SECONDS = Duration.ofDays(365).toSeconds();

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description =
          "A ready-made model, or a file written by train or import: a path, or a URI of one of Flink's file systems (default: everyday).")
  private @Nullable String model;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "The partitions of each topic that has to be created (default: ${DEFAULT-VALUE}).")
  private int partitions = Topics.DEFAULT_PARTITIONS;

  @Option(
      names = "--packet-format",
      paramLabel = "FORMAT",
      description = "json or protobuf, for records without a content-type header (default: json).")
  private PacketFormat format = PacketFormat.JSON;

  @Option(
      names = "--idle-seconds",
      paramLabel = "N",
      description = "Take a stream for idle after this much silence (default: ${DEFAULT-VALUE}).")
  private long idleSeconds = Recognition.DEFAULT_IDLE_TIMEOUT.toSeconds();

  @Option(
      names = "--remember-days",
      paramLabel = "X",
      description =
          "How long an idle stream remembers what it has covered and learnt (default: ${DEFAULT-VALUE}).")
  private double rememberDays = (double) Recognition.DEFAULT_MEMORY.toDays();

  @Option(
      names = "--max-sessions",
      paramLabel = "N",
      description =
          "The most sessions of one subject that a subtask holds; more are rejected (default: ${DEFAULT-VALUE}).")
  private int maxSessions = 2000;

  @Option(
      names = "--max-streams",
      paramLabel = "N",
      description =
          "The most streams that a subtask holds; more are rejected (default: ${DEFAULT-VALUE}).")
  private int maxStreams = 100_000;

  @Option(
      names = "--model-cache-mb",
      paramLabel = "N",
      description =
          "The memory for each subtask's deployed models (default: its share of a third of the heap).")
  private @Nullable Integer modelCacheMebibytes;

  @Option(names = "--probabilities", description = "Add every label's probability to activities.")
  private boolean probabilities;

  /** What these options set in Flink's configuration. */
  public Configuration flinkSettings() {
    Configuration flink = new Configuration();
    if (modelCacheMebibytes != null) {
      if (modelCacheMebibytes < 1) {
        throw new InputException("--model-cache-mb must be at least 1.");
      }
      flink.set(DeployableRecognition.MODEL_CACHE, MemorySize.ofMebiBytes(modelCacheMebibytes));
    }
    return flink;
  }

  /** Reads and checks the model. */
  public Recognition recognition() {
    if (idleSeconds < 1 || idleSeconds > MAX_IDLE_SECONDS) {
      throw new InputException(
          "--idle-seconds must be from 1 to " + MAX_IDLE_SECONDS + ", not " + idleSeconds + ".");
    }
    if (!(rememberDays >= 0 && rememberDays <= 366)) {
      throw new InputException("--remember-days must be from 0 to 366, not " + rememberDays + ".");
    }
    if (maxSessions < 1 || maxStreams < 1) {
      throw new InputException("--max-sessions and --max-streams must be at least 1.");
    }
    return Recognition.of(location())
        .withIdleTimeout(Duration.ofSeconds(idleSeconds))
        .withMemory(Duration.ofSeconds(Math.round(rememberDays * 86_400)))
        .withStreamLimits(maxSessions, maxStreams)
        .withProbabilities(probabilities);
  }

  /** The model that the job starts with. */
  public Pipeline pipeline() {
    return LoadedModel.at(location()).pipeline();
  }

  /** Whether the user chose the model. If not, state of another model must not be resumed. */
  public boolean namesModel() {
    return model != null;
  }

  private String location() {
    if (model == null) {
      return ReadyModel.DEFAULT.location();
    }
    if (model.matches("[A-Za-z][A-Za-z0-9+.-]+:/.*")) {
      return model;
    }
    // A TaskManager has another working folder.
    Path file = Path.of(model);
    return ReadyModel.insteadOf(file)
        .map(ReadyModel::location)
        .orElse(file.toAbsolutePath().toString());
  }

  public int partitions() {
    return partitions;
  }

  public PacketFormat format() {
    return format;
  }
}
