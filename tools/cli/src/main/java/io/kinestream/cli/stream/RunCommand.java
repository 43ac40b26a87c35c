package io.kinestream.cli.stream;

import io.kinestream.cli.common.LogFile;
import io.kinestream.kafka.Topics;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.models.InputException;
import io.kinestream.operators.Recognition;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the recognition job in this process. */
@Command(
    name = "run",
    description = {
      "Run the recognition job until Ctrl-C.",
      "With no brokers named, it starts a Kafka broker of its own on 127.0.0.1."
    },
    footer = {
      "",
      "Example:",
      "  kinestream run --model walk.model --kafka-port 9092 --state-dir state/"
    })
public final class RunCommand implements Runnable {
  private static final int DEFAULT_KAFKA_PORT = 9092;

  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "A file written by train.")
  private Path model;

  @Mixin private KafkaOptions kafka;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The port of the embedded broker; 0 for any free one (default: 9092).")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep checkpoints and the embedded broker's topics here, and resume from them.")
  private @Nullable Path stateDir;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The parallel copies of each operator (default: ${DEFAULT-VALUE}).")
  private int parallelism = 1;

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

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    RunSettings settings = settings();
    spec.commandLine().getErr().println("Starting. The log is " + LogFile.path() + ".");
    try (StopSignal stop = new StopSignal();
        LocalRun run = LocalRun.start(settings)) {
      out.println(
          "Ready: model "
              + settings.recognition().modelId()
              + " reads "
              + run.kafka().topics().samples()
              + " on "
              + run.kafka().bootstrapServers()
              + ". Ctrl-C stops it.");
      out.flush();
      while (!stop.isRequested()) {
        run.job().requireRunning();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
      spec.commandLine().getErr().println("Stopping.");
      run.suspend();
    }
    out.println("Stopped.");
  }

  private RunSettings settings() {
    if (kafka.isGiven() && kafkaPort != null) {
      throw new InputException(
          "--kafka-port is for the embedded broker. Leave it out when you name brokers.");
    }
    Recognition recognition =
        Recognition.of(model.toAbsolutePath().toString())
            .withIdleTimeout(Duration.ofSeconds(idleSeconds));
    return new RunSettings(
        recognition,
        kafka.isGiven() ? kafka.connection() : null,
        kafkaPort == null ? DEFAULT_KAFKA_PORT : kafkaPort,
        kafka.topicPrefix(),
        stateDir,
        parallelism,
        partitions,
        format,
        new Configuration());
  }
}
