package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.local.LocalJob;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.local.WarmUp;
import io.kinestream.models.Packet;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.PacketFormat;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The wait before {@code run} prints Ready. The wearer is simulated. */
class CatchUpIT {
  private static final int BACKLOG = 300;

  @Test
  void aJobIsAwaitedUntilLittleOfItsBacklogIsLeft(@TempDir Path folder) {
    List<Packet> packets =
        Clip.of(SimulatedWearers.PHONE.lasting(11, 80), 80).packets().subList(0, BACKLOG);
    KafkaConnection kafka = SharedBroker.topics("catch-up");
    kafka.createTopics(1);
    try (PacketProducer producer = new PacketProducer(kafka, PacketFormat.PROTOBUF)) {
      for (Packet packet : packets) {
        producer.send(packet);
        producer.flush();
      }
    }
    // Each fetch then brings one packet, after waiting in vain for more.
    KafkaConnection slow =
        kafka
            .withProperty("max.partition.fetch.bytes", "1")
            .withProperty("fetch.min.bytes", "1000000")
            .withProperty("fetch.max.wait.ms", "20");
    try (LocalRun run =
        LocalRun.start(RunSettings.of(SimulatedWearers.model(folder)).withKafka(slow))) {
      LocalJob job = run.job();
      job.await(() -> job.metric("packets") > 0);

      assertThat(WarmUp.catchUp(job, Duration.ofMinutes(1), () -> true)).isGreaterThan(100);
      assertThat(WarmUp.catchUp(job, Duration.ofMinutes(1), () -> false)).isZero();
      assertThat(job.metric("packets")).isGreaterThan(BACKLOG - 110);
    }
  }
}
