package io.kinestream.jobs.cluster;

import io.kinestream.kafka.Topics;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.models.InputException;
import io.kinestream.operators.Recognition;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The options of the recognition job, the same in this process and on a cluster. */
public final class RecognitionOptions {
  private static final long MAX_IDLE_SECONDS = Duration.ofDays(365).toSeconds();

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "A file written by train: a path, or a URI of one of Flink's file systems.")
  private String model;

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
      description = "Forget a stream after this much silence (default: ${DEFAULT-VALUE}).")
  private long idleSeconds = Recognition.DEFAULT_IDLE_TIMEOUT.toSeconds();

  /** Reads and checks the model. */
  public Recognition recognition() {
    if (idleSeconds < 1 || idleSeconds > MAX_IDLE_SECONDS) {
      throw new InputException(
          "--idle-seconds must be from 1 to " + MAX_IDLE_SECONDS + ", not " + idleSeconds + ".");
    }
    // A TaskManager has another working folder.
    String location =
        model.matches("[A-Za-z][A-Za-z0-9+.-]+:/.*")
            ? model
            : Path.of(model).toAbsolutePath().toString();
    return Recognition.of(location).withIdleTimeout(Duration.ofSeconds(idleSeconds));
  }

  public int partitions() {
    return partitions;
  }

  public PacketFormat format() {
    return format;
  }
}
