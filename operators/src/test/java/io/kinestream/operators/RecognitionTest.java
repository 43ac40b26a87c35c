package io.kinestream.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.Transition;
import io.kinestream.operators.deploy.LoadedModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.OperatorIDPair;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.CollectionUtil;
import org.junit.jupiter.api.Test;

class RecognitionTest {
  private static StreamExecutionEnvironment environment() {
    Configuration settings =
        new Configuration()
            .set(PipelineOptions.GENERIC_TYPES, false)
            .set(PipelineOptions.AUTO_GENERATE_UIDS, true);
    settings
        .set(RestOptions.BIND_ADDRESS, "127.0.0.1")
        .set(JobManagerOptions.BIND_HOST, "127.0.0.1");
    return StreamExecutionEnvironment.createLocalEnvironment(2, settings);
  }

  @Test
  void givesTheInProcessResultsEvenWithChainingOff() throws Exception {
    List<Packet> packets = new ArrayList<>();
    for (String subject : List.of("ann", "bo", "cy", "di")) {
      packets.addAll(SimulatedShaking.packets(subject, 60));
    }
    packets.sort(Comparator.comparingLong(Packet::timeMicros));
    StreamExecutionEnvironment env = environment().disableOperatorChaining();

    List<Result> results =
        Recognition.of(SimulatedShaking.model())
            .apply(env.fromData(packets, Recognition.packetType()).setParallelism(1))
            .results()
            .executeAndCollect(10_000);

    assertThat(results).anyMatch(Transition.class::isInstance);
    SimulatedShaking.assertSame(
        results, SimulatedShaking.recognize(SimulatedShaking.model(), packets));
  }

  @Test
  void twoNamedRecognitionsShareAJobAndBatchesChangeNoResult() throws Exception {
    List<Packet> packets = SimulatedShaking.packets("ann", 60);
    Recognition recognition = Recognition.of(SimulatedShaking.model());
    StreamExecutionEnvironment env = environment();
    DataStream<Packet> input = env.fromData(packets, Recognition.packetType()).setParallelism(1);
    var single =
        recognition
            .withName("single")
            .withBatches(1, Duration.ZERO)
            .apply(input)
            .results()
            .collectAsync();
    var large =
        recognition
            .withName("large")
            .withBatches(4096, Duration.ofHours(1))
            .apply(input)
            .results()
            .collectAsync();
    assertThat(env.getStreamGraph(false).getStreamNodes())
        .extracting(node -> node.getTransformationUID())
        .contains("single-windows", "large-windows", "single-results", "large-results")
        .doesNotContain("kinestream-windows");

    env.executeAsync();

    // Neither sink lets the job end until it has been read, so they are read side by side.
    var fromLarge = CompletableFuture.supplyAsync(() -> CollectionUtil.iteratorToList(large));
    List<Result> expected = SimulatedShaking.recognize(SimulatedShaking.model(), packets);
    SimulatedShaking.assertSame(CollectionUtil.iteratorToList(single), expected);
    SimulatedShaking.assertSame(fromLarge.join(), expected);
    assertThatThrownBy(() -> recognition.withBatches(0, Duration.ZERO))
        .hasMessageContaining("at least one window");
  }

  @Test
  void addsOneTaskBehindOneShuffle() {
    StreamExecutionEnvironment env = environment();
    Recognition.of(SimulatedShaking.model())
        .apply(env.fromData(SimulatedShaking.packets("ann", 1), Recognition.packetType()));

    var tasks = env.getStreamGraph().getJobGraph().getVerticesSortedTopologicallyFromSources();
    assertThat(tasks).hasSize(2);
    assertThat(tasks.get(1).getMaxParallelism()).isEqualTo(720);
    assertThat(tasks.get(1).getOperatorIDs())
        .extracting(OperatorIDPair::getUserDefinedOperatorUid)
        .containsExactlyInAnyOrder(
            "kinestream-windows",
            "kinestream-activity-model",
            "kinestream-decoder",
            "kinestream-gait",
            "kinestream-intent-model",
            "kinestream-results");
  }

  @Test
  void readsAModelOnceAndNamesAMissingOne() {
    assertThat(LoadedModel.at(SimulatedShaking.model()))
        .isSameAs(LoadedModel.at(SimulatedShaking.model()));
    assertThatThrownBy(() -> Recognition.of("file:///no/such.model"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no model file");
  }

  @Test
  void aReadyMadeModelIsNamedUnlessAFileHasItsName() throws Exception {
    assertThat(Recognition.of("everyday").modelId()).isEqualTo(Model.readyMade("everyday").id());
    // A bare name is looked for in the working folder.
    Path own =
        Files.copy(Path.of(SimulatedShaking.model().replaceFirst("^file:", "")), Path.of("thigh"));
    try {
      assertThat(Recognition.of("thigh").modelId())
          .isEqualTo(Model.load(own).id())
          .isEqualTo(Recognition.of(SimulatedShaking.model()).modelId());
    } finally {
      Files.delete(own);
    }
  }

  @Test
  void readsAModelThroughAFileSystemThatFlinkIsGiven() throws Exception {
    String location = ShelfFileSystem.locationOf(SimulatedShaking.model());
    List<Packet> packets = SimulatedShaking.packets("ann", 40);
    try (Chain chain = new Chain(location, Chain.Backend.HEAP)) {
      chain.send(packets);
      chain.endInput();
      SimulatedShaking.assertSame(
          chain.results, SimulatedShaking.recognize(SimulatedShaking.model(), packets));
    }
    assertThatThrownBy(() -> Recognition.of("nowhere://models/walk.model"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("nowhere://models/walk.model", "scheme 'nowhere'");
  }
}
