package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.cli.common.LogFile;
import io.kinestream.kafka.PacketDecoder;
import io.kinestream.local.Checkpoints;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.local.state.Folder;
import io.kinestream.models.Packet;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A model, simulated packets, and the savepoint of a job that had read the first of them. One
 * packet of each stream is still waiting in it for the one before. Each release adds a folder, as
 * docs/operations.md describes, and no folder is ever made again.
 */
record SavepointFixture(Path folder) {
  static final Path ALL = Path.of("system-tests/src/test/resources/savepoints");
  private static final int SECONDS = 24;
  private static final int MISSING = 13;

  /** Writes the fixture of this version into a new folder. */
  public static void main(String[] args) throws IOException {
    LogFile.choose();
    SavepointFixture fixture = new SavepointFixture(Files.createDirectory(Path.of(args[0])));
    List<Packet> before = new ArrayList<>();
    List<Packet> after = new ArrayList<>();
    for (Clip clip : SimulatedWearers.clips(SimulatedWearers.PHONE, 2, SECONDS)) {
      for (int i = 0; i < SECONDS; i++) {
        (i < MISSING || i == MISSING + 1 ? before : after).add(clip.packets().get(i));
      }
    }
    fixture.write("before", before);
    fixture.write("after", after);
    try (Folder work = Folder.orTemporary(null)) {
      Files.copy(SimulatedWearers.model(work.path()), fixture.model());
      try (LocalRun run =
          LocalRun.start(RunSettings.of(fixture.model()).withStateDir(work.path()))) {
        SimulatedWearers.send(run.kafka(), before);
        run.job().await(() -> run.job().metric("packets") == before.size());

        if (run.job().metric("waitingStreams") != 2) {
          throw new IllegalStateException(
              "The streams have stopped waiting. Try again on a quieter machine.");
        }
        run.suspend();
      }
      copy(
          new Checkpoints(work.path().resolve("checkpoints")).newest().orElseThrow(),
          fixture.folder.resolve("savepoint"));
    }
    System.exit(0);
  }

  Path model() {
    return folder.resolve("default.model");
  }

  /** The packets sent "before" the savepoint or "after" it. */
  List<Packet> packets(String when) throws IOException {
    PacketDecoder decoder = new PacketDecoder(PacketFormat.JSON, 1);
    return Files.readAllLines(folder.resolve(when + ".jsonl")).stream()
        .map(line -> decoder.decode(new ConsumerRecord<>("", 0, 0, null, line.getBytes(UTF_8))))
        .map(arrival -> ((Arrival.Accepted) arrival).packet())
        .toList();
  }

  /** Puts the savepoint in a state folder. */
  Path stateIn(Path state) throws IOException {
    copy(folder.resolve("savepoint"), state.resolve("checkpoints/savepoint-0"));
    return state;
  }

  /**
   * The same for both jobs' savepoints that hold an open transaction, which only 0.1.0 has apart.
   */
  Path underTrafficIn(Path state) throws IOException {
    copy(folder.resolve("under-traffic/recognition"), state.resolve("checkpoints/savepoint-0"));
    copy(
        folder.resolve("under-traffic/summary"),
        state.resolve("summary-job/checkpoints/savepoint-0"));
    return state;
  }

  /** Every packet, in the order of time. */
  List<Packet> inOrder() throws IOException {
    return Stream.concat(packets("before").stream(), packets("after").stream())
        .sorted(Comparator.comparingLong(Packet::timeMicros))
        .toList();
  }

  private void write(String when, List<Packet> packets) throws IOException {
    Files.write(
        folder.resolve(when + ".jsonl"),
        packets.stream()
            .map(packet -> new String(PacketFormat.JSON.encode(packet), UTF_8))
            .toList());
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> files = Files.list(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(file.getFileName()));
      }
    }
  }
}
