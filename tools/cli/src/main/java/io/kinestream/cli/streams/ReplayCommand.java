package io.kinestream.cli.streams;

import io.kinestream.cli.common.Brokers;
import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.kafka.replay.Replay;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import io.kinestream.wire.packets.PacketFormat;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sends recordings to the samples topic. */
@Command(
    name = "replay",
    description = {
      "Send recordings to the samples topic, each as a fresh session.",
      "Subjects play at the same time, and each one's recordings in turn. Labels are not sent."
    },
    footer = {
      "",
      "Example:",
      "  kinestream replay recordings/ --bootstrap-servers 127.0.0.1:9092 --speed 10"
    })
public final class ReplayCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of recordings.")
  private Path data;

  @Mixin private Brokers.Options brokers;

  @Option(
      names = "--speed",
      paramLabel = "X|max",
      description = "A multiple of real time, or max for flat out (default: 1).")
  private String speed = "1";

  @Option(
      names = "--copies",
      paramLabel = "N",
      description = "Send each recording as N wearers: SUBJECT, SUBJECT~2 and so on (default: 1).")
  private int copies = 1;

  @Option(
      names = "--packet-ms",
      paramLabel = "N",
      description = "The most time in a packet, in milliseconds (default: ${DEFAULT-VALUE}).")
  private int packetMillis = (int) ReplayOptions.DEFAULT.packetDuration().toMillis();

  @Option(
      names = "--packet-format",
      paramLabel = "FORMAT",
      description = "json or protobuf (default: json).")
  private PacketFormat format = PacketFormat.JSON;

  @Option(
      names = "--now",
      description = "Move each recording's times so that it starts when it is sent.")
  private boolean now;

  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    ReplayOptions options =
        new ReplayOptions(speed(), copies, Duration.ofMillis(packetMillis), format, now);
    brokers.use(connection -> send(connection, options));
  }

  private void send(KafkaConnection connection, ReplayOptions options) {
    String topic = connection.topics().samples();
    Replay replay = new Replay(connection, options);
    Replay.Sent sent;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      List<Recording> recordings = dataOptions.open(data, progress, List.of());
      try (KafkaAdmin admin = new KafkaAdmin(connection)) {
        admin.createIfAbsent(List.of(topic), Topics.DEFAULT_PARTITIONS);
      }
      try (StopSignal stop = new StopSignal()) {
        stop.onRequest(replay::stop);
        sent = replay.send(recordings, progress);
      }
    }
    String suffix = replay.streamOf(new StreamId("any", ""), 1).session();
    spec.commandLine()
        .getOut()
        .println(
            "Sent "
                + sent.samples()
                + " samples in "
                + sent.packets()
                + " packets to "
                + topic
                + ", in sessions that end with "
                + suffix
                + ".");
  }

  private double speed() {
    try {
      return speed.equalsIgnoreCase("max") ? ReplayOptions.FLAT_OUT : Double.parseDouble(speed);
    } catch (NumberFormatException e) {
      throw new InputException("--speed takes a number above 0, or max, not \"" + speed + "\".", e);
    }
  }
}
