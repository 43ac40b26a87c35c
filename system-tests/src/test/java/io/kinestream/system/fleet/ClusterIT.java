package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.jobs.summary.SummaryMain;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.local.StateBackend;
import io.kinestream.models.Packet;
import io.kinestream.rigs.cluster.ClusterJob;
import io.kinestream.rigs.cluster.ClusterPlan;
import io.kinestream.rigs.cluster.FlinkRest;
import io.kinestream.rigs.cluster.Footprint;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Vectors;
import io.kinestream.wire.results.ResultKind;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The image's contents, on a JobManager and TaskManagers that are separate processes. */
class ClusterIT {
  static final Image IMAGE =
      new Image(Path.of(System.getProperty("kinestream.root"), "jobs/target/image"));

  private static final ClusterPlan ONE_NODE = new ClusterPlan(IMAGE, 1, StateBackend.HEAP);

  @TempDir Path folder;

  @Test
  void anotherNetworkRunsAfterACancelAndNoPageOrLogShowsASecret() throws Exception {
    Simulator legs = new Simulator(7, SensorSet.LIGHT);
    List<Packet> packets = SimulatedWearers.packets(SimulatedWearers.clips(legs, 2, 20));
    try (Processes processes = new Processes(folder.resolve("cluster"));
        SecureBroker broker = new SecureBroker(folder)) {
      ProcessCluster cluster = new ProcessCluster(processes, ONE_NODE);
      List<Path> models = twoNetworks(legs);
      for (Path model : models) {
        KafkaConnection kafka = broker.connection(model.getFileName().toString());
        ClusterJob job =
            cluster.submit(
                List.of(),
                List.of(
                    "--model",
                    model.toUri().toString(),
                    "--kafka-config",
                    broker.config().toString(),
                    "--topic-prefix",
                    kafka.topics().prefix()));
        SimulatedWearers.send(kafka, packets);
        job.awaitConsumed(kafka);

        Expect.sameResults(
            SimulatedWearers.recognize(model, packets), SimulatedWearers.committed(kafka));
        assertThat(job.failures()).isZero();
        Vectors.assertInUse(cluster.taskManagerPid(0));
        assertPagesHoldNoSecret(cluster.rest(), job);
        Footprint footprint = Footprint.of(cluster.taskManagerPid(0), job.checkpointBytes());
        assertThat(footprint.heapBytes()).isBetween(1L << 20, ProcessCluster.HEAP_BYTES);
        assertThat(List.of(footprint.nativeBytes(), footprint.checkpointBytes()))
            .allMatch(bytes -> bytes > 0);
        job.cancel();
      }

      KafkaConnection kafka = broker.connection("dense.model");
      ClusterJob summary =
          cluster.submit(
              List.of("--class", SummaryMain.class.getName()),
              List.of(
                  "--once",
                  "--kafka-config",
                  broker.config().toString(),
                  "--topic-prefix",
                  "dense.model"));
      processes.await(
          "the summary job",
          () ->
              summary.failures() > 0
                  || summary.page("/status").path("status").asText().equals("FINISHED"));
      assertThat(summary.failures()).isZero();
      List<String> subjects = new ArrayList<>();
      try (TopicReader reader =
          TopicReader.fromStart(kafka, List.of(kafka.topics().of(ResultKind.BOUTS)), true)) {
        reader.readToEnd(record -> subjects.add(new String(record.key(), UTF_8)));
      }
      assertThat(subjects)
          .hasSameElementsAs(packets.stream().map(packet -> packet.stream().subject()).toList());

      String wrong = broker.config(SecureBroker.login(SecureBroker.PASSWORD + "x")).toString();
      assertThatThrownBy(
              () ->
                  cluster.submit(
                      List.of(),
                      List.of("--model", models.get(0).toString(), "--kafka-config", wrong)))
          .hasMessageContaining("refused the login");
      assertThatThrownBy(
              () ->
                  cluster.submit(
                      List.of("-s", folder.toUri().toString()), List.of("--kafka-config", wrong)))
          .hasMessageContaining("needs --model");
      assertThat(
              Files.readString(processes.log("taskmanager-1"))
                  .contains("sasl.jaas.config = [hidden]"))
          .isTrue();
      assertLogsHoldNoSecret(processes.log("jobmanager").getParent());
    }
  }

  /** The jar lists its libraries by name, and the runs above use only two recipes. */
  @Test
  void theImageHasEveryClassThatOurCodeNames() throws IOException {
    List<URL> urls = new ArrayList<>(List.of(IMAGE.jar().toUri().toURL()));
    for (String entry : IMAGE.flinkClassPath()) {
      for (File file :
          entry.endsWith("*")
              ? new File(entry).getParentFile().listFiles()
              : new File[] {new File(entry)}) {
        urls.add(file.toURI().toURL());
      }
    }
    try (JarFile jar = new JarFile(IMAGE.jar().toFile());
        URLClassLoader cluster =
            new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      List<String> named =
          new ClassFileImporter()
                  .withImportOption(location -> location.contains("!/io/kinestream/"))
                  .importJar(jar)
                  .stream()
                  .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                  .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                  .filter(
                      type -> !type.isPrimitive() && !type.getName().startsWith("org.jspecify."))
                  .map(JavaClass::getName)
                  .distinct()
                  .toList();

      assertThat(named)
          .contains("org.nd4j.linalg.factory.Nd4j")
          .filteredOn(name -> cluster.getResource(name.replace('.', '/') + ".class") == null)
          .isEmpty();
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains(
              "org/jose4j/jwt/JwtClaims.class",
              "io/kinestream/models/store/everyday.model",
              "io/kinestream/models/store/thigh.model")
          .noneMatch(name -> name.matches("org/(nd4j|bytedeco|slf4j|apache/flink/runtime)/.*"));
    }
  }

  @Test
  void theContainerFilesNameWhatTheImageHolds() throws IOException {
    Path docker = Path.of(System.getProperty("kinestream.root"), "docker");
    String jar = "/opt/flink/" + IMAGE.folder().toAbsolutePath().relativize(IMAGE.jar());
    ObjectMapper yaml = new com.fasterxml.jackson.dataformat.yaml.YAMLMapper();

    assertThat(Files.readString(docker.resolve("Dockerfile")))
        .contains(
            "FROM flink:"
                + org.apache.flink.runtime.util.EnvironmentInformation.getVersion()
                + "-java17",
            "jobs/target/image/ /opt/flink/");
    assertThat(
            yaml.readTree(docker.resolve("compose.yaml").toFile())
                .at("/services/submit/command")
                .toString())
        .contains(jar);
    assertThat(
            yaml.readTree(docker.resolve("flink-deployment.yaml").toFile())
                .at("/spec/job/jarURI")
                .asText())
        .isEqualTo("local://" + jar);
  }

  @Test
  void theTaskManagersHereHaveTheOptionsThatTheDocsAndContainerFilesGive() throws IOException {
    String setting = "env.java.opts.taskmanager: " + ProcessCluster.VECTOR_OPTIONS + "\n";
    for (String file :
        List.of("docs/operations.md", "docker/compose.yaml", "docker/flink-deployment.yaml")) {
      assertThat(Path.of(System.getProperty("kinestream.root"), file)).content().contains(setting);
    }
  }

  private static void assertLogsHoldNoSecret(Path folder) throws IOException {
    try (Stream<Path> logs = Files.list(folder)) {
      for (Path log : logs.toList()) {
        SecureBroker.assertNoSecret(log.toString(), Files.readString(log));
      }
    }
  }

  /** The web page draws all that it shows from these. */
  private static void assertPagesHoldNoSecret(FlinkRest rest, ClusterJob job) throws IOException {
    List<String> pages =
        new ArrayList<>(
            List.of(
                "/config",
                "/jobs/overview",
                "/jobmanager/config",
                "/jobmanager/environment",
                "/jobmanager/log",
                "/jobmanager/thread-dump"));
    Stream.of(
            "",
            "/config",
            "/plan",
            "/exceptions",
            "/accumulators",
            "/checkpoints",
            "/checkpoints/config",
            "/jobmanager/config",
            "/jobmanager/environment")
        .forEach(page -> pages.add("/jobs/" + job.id() + page));
    job.page("")
        .path("vertices")
        .forEach(
            vertex ->
                Stream.of("", "/metrics", "/subtasks/metrics")
                    .forEach(
                        page ->
                            pages.add(
                                "/jobs/"
                                    + job.id()
                                    + "/vertices/"
                                    + vertex.path("id").asText()
                                    + page)));
    String taskManager =
        "/taskmanagers/" + rest.get("/taskmanagers").at("/taskmanagers/0/id").asText();
    Stream.of("", "/log", "/thread-dump").forEach(page -> pages.add(taskManager + page));
    for (String page : pages) {
      HttpResponse<String> response = rest.send("GET", page, "");
      assertThat(response.statusCode()).as(page).isEqualTo(200);
      SecureBroker.assertNoSecret(page, response.body());
    }
  }

  private List<Path> twoNetworks(Simulator legs) {
    return List.of(
        SimulatedWearers.train(
            folder.resolve("dense.model"),
            legs,
            1,
            "light-ann",
            "scorer.iterations=4",
            "scorer.max_examples=200",
            "scorer.hidden=8"),
        SimulatedWearers.train(
            folder.resolve("convolutional.model"),
            legs,
            1,
            "lir-net",
            "scorer.epochs=1",
            "scorer.epoch_windows=500",
            "intent_scorer.epochs=1",
            "intent_scorer.max_examples=32"));
  }
}
