package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.local.StateBackend;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateBackendOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Restores the savepoint of every release so far. */
class UpgradeIT {
  @TempDir Path folder;
  private EmbeddedBroker broker;

  static List<SavepointFixture> fixtures() throws IOException {
    try (Stream<Path> versions =
        Files.list(Path.of(System.getProperty("kinestream.root")).resolve(SavepointFixture.ALL))) {
      return versions.sorted().map(SavepointFixture::new).toList();
    }
  }

  @BeforeEach
  void start() {
    broker = EmbeddedBroker.start();
  }

  @AfterEach
  void stop() {
    broker.close();
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void streamsGoOnAsIfTheJobHadNeverStopped(SavepointFixture fixture) throws IOException {
    try (LocalRun run = restore(fixture, fixture.model(), StateBackend.ROCKSDB)) {
      assertThat(run.job().metric("modelChanges")).isZero();
      run.finish();

      Expect.sameResults(
          since(fixture, SimulatedWearers.recognize(fixture.model(), fixture.inOrder())),
          SimulatedWearers.committed(run.kafka()));
      assertThat(run.readRejections()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void aNewModelStartsAfreshAtTheFirstUnusedSample(SavepointFixture fixture) throws IOException {
    Simulator sameSensors = new Simulator(7, Model.load(fixture.model()).channels(), 50);
    Path model =
        SimulatedWearers.train(
            folder.resolve("new.model"),
            sameSensors,
            2,
            "light-ann",
            "scorer.iterations=4",
            "scorer.max_examples=200",
            "scorer.hidden=8");
    long start = resumeMicros(fixture);
    try (LocalRun run = restore(fixture, model, StateBackend.HEAP)) {
      assertThat(run.job().metric("modelChanges")).isEqualTo(2);
      run.finish();

      List<Result> results = SimulatedWearers.committed(run.kafka());
      assertThat(results).extracting(Result::model).containsOnly(Model.load(model).id());
      Expect.sameResults(
          SimulatedWearers.recognize(
              model,
              fixture.inOrder().stream().filter(packet -> packet.timeMicros() >= start).toList()),
          results);
      assertThat(run.readRejections()).isEmpty();
    }
  }

  /** The savepoint's offsets hold on a new broker once that has the same records. */
  private LocalRun restore(SavepointFixture fixture, Path model, StateBackend backend)
      throws IOException {
    broker.connection().createTopics(4);
    SimulatedWearers.send(broker.connection(), fixture.packets("before"));
    List<Packet> after = fixture.packets("after");
    SimulatedWearers.send(broker.connection(), after);
    LocalRun run =
        LocalRun.start(
            RunSettings.of(model)
                .withKafka(broker.connection())
                .withStateDir(fixture.stateIn(folder.resolve("state")))
                .withParallelism(2)
                .withFlink(
                    new Configuration()
                        .set(StateBackendOptions.STATE_BACKEND, backend.flinkName())));
    run.job().await(() -> run.job().metric("packets") >= after.size());
    return run;
  }

  private static List<Result> since(SavepointFixture fixture, List<Result> results)
      throws IOException {
    long start = resumeMicros(fixture);
    return results.stream().filter(result -> result.timeMicros() >= start).toList();
  }

  /** Both streams have the same clock. */
  private static long resumeMicros(SavepointFixture fixture) throws IOException {
    return fixture.packets("after").get(0).timeMicros();
  }
}
