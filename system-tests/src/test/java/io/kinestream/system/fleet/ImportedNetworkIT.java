package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.StateBackend;
import io.kinestream.models.Activity;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.rigs.cluster.ClusterJob;
import io.kinestream.rigs.cluster.ClusterPlan;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.RunningCommand;
import io.kinestream.system.testing.SharedBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An imported network through Kafka, in this process and on a cluster. */
class ImportedNetworkIT {
  private static final Path GRAPH =
      Path.of(
          System.getProperty("kinestream.root"),
          "tools/rigs/src/main/resources/io/kinestream/rigs/suite/example.onnx");

  @TempDir Path folder;

  private final List<Clip> clips = SimulatedWearers.clips(SimulatedWearers.PHONE, 3, 18);

  private Path model() {
    Path model = folder.resolve("example.model");
    Cli.ok(
        "import",
        GRAPH,
        "--labels=a,b,c,d,e,f,g,h,i,j,k,l",
        "--channels=" + String.join(",", SensorSet.PHONE.channels()),
        "--rate=50",
        "--out",
        model);
    return model;
  }

  private List<Result> expected(Path model) {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer =
        Model.load(model).withProbabilities().recognizer(results::add, refusal -> {})) {
      SimulatedWearers.packets(clips).forEach(recognizer::accept);
    }
    assertThat(results)
        .anyMatch(
            result -> result instanceof Activity activity && activity.probabilities().size() == 12);
    return results;
  }

  private void send(KafkaConnection kafka, int part, int parts) {
    List<Packet> packets = new ArrayList<>();
    SimulatedWearers.part(clips, part, parts).forEach(recording -> recording.read(packets::add));
    SimulatedWearers.send(kafka, packets);
  }

  private static List<String> brokers(KafkaConnection kafka, String... before) {
    return Stream.concat(
            Stream.of(before),
            Stream.of(
                "--bootstrap-servers",
                kafka.bootstrapServers(),
                "--topic-prefix",
                kafka.topics().prefix()))
        .toList();
  }

  @Test
  @Tag("long")
  void runGivesTheResultsAndProbabilitiesOfRecognize() throws Exception {
    Path model = model();
    List<Result> expected = expected(model);
    KafkaConnection kafka = SharedBroker.topics("imported");
    try (RunningCommand run =
        new RunningCommand(
            brokers(kafka, "run", "--model", model.toString(), "--probabilities", "--parallelism=2")
                .toArray())) {
      send(kafka, 0, 1);
      Client.eventually(
          "the results of " + run.output(),
          () -> SimulatedWearers.committed(kafka).size() >= expected.size());
    }
    Expect.sameResults(expected, SimulatedWearers.committed(kafka));
  }

  /** One TaskManager runs all three jobs, each with a class loader of its own. */
  @Test
  @Tag("long")
  void onAClusterItIsDeployedAndOutlastsASavepointAndACancel() {
    Path model = model();
    KafkaConnection kafka = SharedBroker.topics("imported-cluster");
    List<String> arguments = brokers(kafka, "--model", "everyday", "--probabilities");
    try (Processes processes = new Processes(folder.resolve("cluster"))) {
      ProcessCluster cluster =
          new ProcessCluster(processes, new ClusterPlan(ClusterIT.IMAGE, 1, StateBackend.HEAP));
      ClusterJob first = cluster.submit(List.of(), arguments);
      first.awaitCheckpoint();
      assertThat(Cli.ok(brokers(kafka, "deploy", model.toString()).toArray()).out())
          .contains("Taken: example-");
      send(kafka, 0, 3);
      first.awaitConsumed(kafka);

      ClusterJob second = cluster.submit(List.of("-s", first.stop(false)), arguments);
      send(kafka, 1, 3);
      second.awaitConsumed(kafka);
      second.cancel();

      ClusterJob third = cluster.submit(List.of("-s", second.lastCheckpoint()), arguments);
      send(kafka, 2, 3);
      third.awaitConsumed(kafka);
      third.awaitCheckpoint();

      Expect.sameResults(expected(model), SimulatedWearers.committed(kafka));
      assertThat(List.of(first, second, third)).allMatch(job -> job.failures() == 0);
    }
  }
}
