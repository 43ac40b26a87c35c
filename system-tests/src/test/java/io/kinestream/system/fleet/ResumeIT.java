package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.replay.Replay;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.local.Checkpoints;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.models.Model;
import io.kinestream.models.spi.Progress;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.SharedBroker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateBackendOptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A state folder, over runs that end in every way. The wearers are simulated. */
class ResumeIT {
  @TempDir static Path folder;
  private static Path model;

  @BeforeAll
  static void train() {
    model = SimulatedWearers.model(folder);
  }

  @Test
  void noResultIsLostOrRepeatedOverAStopAKillAndChangesOfBackendAndParallelism() {
    List<Clip> clips = SimulatedWearers.clips(SimulatedWearers.PHONE, 6, 45);
    Path state = folder.resolve("the state");
    int port = Processes.freePort();
    KafkaConnection kafka = KafkaConnection.to("127.0.0.1:" + port);
    Replay replay = new Replay(kafka, ReplayOptions.DEFAULT.withSpeed(8));
    try (Processes processes = new Processes(folder.resolve("processes"))) {
      RunProcess first =
          RunProcess.start(
              processes, "first", "--model", model, "--kafka-port", port, "--state-dir", state);
      replay.send(SimulatedWearers.part(clips, 0, 3), Progress.SILENT);
      first.stop();
      String savepoint = first.line("Stopped. The savepoint is file:");

      RunProcess second =
          RunProcess.start(
              processes,
              "second",
              "--model",
              model,
              "--kafka-port",
              port,
              "--state-dir",
              state,
              "--state-backend",
              "rocksdb",
              "--parallelism",
              3);
      assertThat(second.line("Resumed from ")).isEqualTo(savepoint + ".");
      assertThat(state.resolve("checkpoints").toFile().list()).hasSize(1);
      assertThat(Cli.refusal("run", "--model", model, "--kafka-port", 0, "--state-dir", state))
          .contains("Another run is using");
      replay.send(SimulatedWearers.part(clips, 1, 3), Progress.SILENT);
      Processes.kill(second.process());
    }
    assertThat(Cli.refusal("run", "--model", model, "--kafka-port", port, "--state-dir", state))
        .contains("cannot resume", "the same --state-backend");
    assertThat(Cli.refusal("run", "--kafka-port", port, "--state-dir", state))
        .contains("was made with the model " + Model.load(model).id());

    RunSettings usual = RunSettings.of(model);
    RunSettings settings =
        new RunSettings(
            usual.recognition(),
            null,
            port,
            usual.topicPrefix(),
            state,
            2,
            usual.partitions(),
            usual.defaultFormat(),
            new Configuration().set(StateBackendOptions.STATE_BACKEND, "rocksdb"));
    try (LocalRun third = LocalRun.start(settings)) {
      assertThat(third.resumedFrom().orElseThrow().getFileName().toString()).startsWith("chk-");
      replay.send(SimulatedWearers.part(clips, 2, 3), Progress.SILENT);
      third.finish();
      Expect.sameResults(
          SimulatedWearers.recognize(model, SimulatedWearers.packets(clips)),
          SimulatedWearers.committed(kafka).stream().map(replay::withRecordedSession).toList());
    }
  }

  @Test
  void stateOfAnotherTopicOrFormatIsRefusedAndKept() throws IOException {
    Path state = folder.resolve("foreign");
    Path metadata =
        snapshot(state.resolve("checkpoints/savepoint-abc-def"), 3).resolve("_metadata");
    Files.writeString(
        state.resolve("state.properties"),
        "format=1\ntopic=clinic.samples\ntopic_id=Qm9vdHN0cmFwU2VydmVycw\n");
    Function<String, String> refusal =
        prefix ->
            Cli.refusal(
                "run",
                "--model",
                model,
                "--bootstrap-servers",
                SharedBroker.bootstrapServers(),
                "--state-dir",
                state,
                "--topic-prefix",
                prefix);

    assertThat(refusal.apply("clinic")).contains("clinic.samples on other brokers");
    assertThat(refusal.apply("ward")).contains("clinic.samples, not ward.samples");
    assertThat(Cli.refusal("run", "--state-dir", state))
        .contains("was made with another model", "--model");
    Files.writeString(state.resolve("state.properties"), "format=2\n");
    assertThat(refusal.apply("clinic")).contains("newer Kinestream");
    Files.writeString(metadata, "");
    assertThat(refusal.apply("clinic")).contains(metadata + " is damaged");
    assertThat(metadata).exists();
  }

  @Test
  void theNewestSnapshotIsTheHighestNumberedWholeOneWhateverItsFileTime() throws IOException {
    Path checkpoints = folder.resolve("numbered");
    Path newest = snapshot(checkpoints.resolve("job-b/chk-10"), 10);
    Files.setLastModifiedTime(newest.resolve("_metadata"), FileTime.fromMillis(0));
    snapshot(checkpoints.resolve("savepoint-a"), 9);
    Files.createDirectories(checkpoints.resolve("job-b/chk-11"));

    assertThat(new Checkpoints(checkpoints).newest()).contains(newest);
  }

  /** Only the header of Flink's metadata: its mark, a version and the checkpoint's number. */
  private static Path snapshot(Path directory, long number) throws IOException {
    Files.write(
        Files.createDirectories(directory).resolve("_metadata"),
        ByteBuffer.allocate(16).putInt(0x4960672d).putInt(6).putLong(number).array());
    return directory;
  }
}
