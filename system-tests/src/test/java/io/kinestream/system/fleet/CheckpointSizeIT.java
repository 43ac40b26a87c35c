package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.PacketProducer;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.models.Packet;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.PacketFormat;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The soak in small: many checkpoints of one simulated stream, whose state does not grow. */
class CheckpointSizeIT {
  private static final int CHECKPOINTS = 300;

  @Test
  void rocksDbRewritesItsManifests(@TempDir Path folder) throws IOException {
    Path disk = Files.createDirectory(folder.resolve("rocksdb"));
    Configuration flink =
        Configuration.fromMap(
            Map.of(
                "state.backend.type",
                "rocksdb",
                "state.backend.rocksdb.localdir",
                disk.toString(),
                "execution.checkpointing.interval",
                "5 min"));
    List<Packet> packets =
        Clip.of(SimulatedWearers.PHONE.lasting(11, 80), 80).packets().subList(0, CHECKPOINTS);
    try (LocalRun run =
            LocalRun.start(
                RunSettings.of(SimulatedWearers.model(folder))
                    .withKafka(SharedBroker.topics("manifests"))
                    .withFlink(flink));
        PacketProducer producer = new PacketProducer(run.kafka(), PacketFormat.PROTOBUF)) {
      for (Packet packet : packets) {
        producer.send(packet);
        producer.flush();
        run.job().checkpoint();
      }

      List<File> manifests =
          org.apache.commons.io.FileUtils.listFiles(disk.toFile(), null, true).stream()
              .filter(file -> file.getName().startsWith("MANIFEST-"))
              .toList();
      assertThat(manifests).allSatisfy(file -> assertThat(file.length()).isLessThan(40_000));
      assertThat(manifests)
          .as("one has outgrown the first")
          .anyMatch(file -> Long.parseLong(file.getName().substring("MANIFEST-".length())) > 100);
    }
  }
}
