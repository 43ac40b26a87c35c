package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.kinestream.archive.ArchivedSamples;
import io.kinestream.archive.SampleArchive;
import io.kinestream.archive.SampleDecoding;
import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.jobs.cluster.RecognitionMain;
import io.kinestream.jobs.cluster.Submission;
import io.kinestream.jobs.summary.SummaryMain;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.Topics;
import io.kinestream.models.Packet;
import io.kinestream.models.subjects.SubjectFacts;
import io.kinestream.rigs.cluster.ClusterJob;
import io.kinestream.rigs.cluster.FlinkRest;
import io.kinestream.rigs.cluster.Footprint;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Vectors;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.results.ResultKind;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The image's contents, on a JobManager and TaskManagers that are separate processes. */
class ClusterIT {
  static final Image IMAGE =
      new Image(Path.of(System.getProperty("kinestream.root"), "jobs/target/image"));

  @TempDir Path folder;

  @Test
  @Tag("long")
  void theComposeFileRunsItsJobsAndThenAnotherNetworkAndNothingShowsASecret() throws Exception {
    ComposeFile compose = new ComposeFile(IMAGE, folder.resolve("data"));
    try (Processes processes = new Processes(folder.resolve("cluster"));
        SecureBroker broker = new SecureBroker(folder)) {
      ProcessCluster cluster = new ProcessCluster(processes, compose.plan());
      ClusterJob recognition = compose.submit("submit", cluster, broker);
      ClusterJob summary = compose.submit("submit-summaries", cluster, broker);
      ClusterJob archive = compose.submit("submit-archive", cluster, broker);
      KafkaConnection kafka = broker.connection(Topics.DEFAULT_PREFIX);
      List<Packet> packets = packetsOf(SimulatedWearers.PHONE);
      assertRecognizes(cluster, recognition, kafka, Path.of("everyday"), packets);
      Vectors.assertInUse(cluster.taskManagerPid(0));
      Footprint footprint = Footprint.of(cluster.taskManagerPid(0), recognition.checkpointBytes());
      assertThat(footprint.heapBytes()).isBetween(1L << 20, 384L << 20);
      assertThat(List.of(footprint.nativeBytes(), footprint.checkpointBytes()))
          .allMatch(bytes -> bytes > 0);

      // A checkpoint needs every task of a job, so the slots suffice for both.
      summary.awaitCheckpoint();
      Set<String> subjects =
          packets.stream().map(packet -> packet.stream().subject()).collect(Collectors.toSet());
      processes.await(
          "a bout of each subject",
          () -> summary.failures() > 0 || subjectsOfBouts(kafka).equals(subjects));
      assertThat(summary.failures()).isZero();
      archive.stop(false);
      try (ArchivedSamples samples =
          ArchivedSamples.open(
              SampleArchive.at(folder + "/data/samples"),
              null,
              new SubjectFacts(),
              new SampleDecoding(PacketFormat.JSON, List.of()),
              Set.of())) {
        assertThat(samples.subjects()).isEqualTo(subjects);
      }
      summary.cancel();
      recognition.cancel();
      assertThat(recognition.lastCheckpoint()).contains(folder + "/data/checkpoints/recognition/");
      assertThat(summary.lastCheckpoint()).contains(folder + "/data/checkpoints/summaries/");

      assertAnotherNetworkRuns(cluster, broker);
      String wrong = broker.config(SecureBroker.login(SecureBroker.PASSWORD + "x")).toString();
      assertThatThrownBy(() -> cluster.submit(List.of(), List.of("--kafka-config", wrong)))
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

  /** By now every TaskManager has loaded DL4J's native code for a job that was then cancelled. */
  private void assertAnotherNetworkRuns(ProcessCluster cluster, SecureBroker broker)
      throws IOException {
    Simulator legs = new Simulator(7, SensorSet.LIGHT);
    Path model =
        SimulatedWearers.train(
            folder.resolve("convolutional.model"),
            legs,
            1,
            "lir-net",
            "scorer.epochs=1",
            "scorer.epoch_windows=500",
            "intent_scorer.epochs=1",
            "intent_scorer.max_examples=32");
    ClusterJob job =
        cluster.submit(
            List.of(),
            List.of(
                "--model",
                model.toUri().toString(),
                "--kafka-config",
                broker.config().toString(),
                "--topic-prefix",
                "legs"));
    assertRecognizes(cluster, job, broker.connection("legs"), model, packetsOf(legs));
    job.cancel();
  }

  private static List<Packet> packetsOf(Simulator simulator) {
    return SimulatedWearers.packets(SimulatedWearers.clips(simulator, 2, 20));
  }

  private static void assertRecognizes(
      ProcessCluster cluster,
      ClusterJob job,
      KafkaConnection kafka,
      Path model,
      List<Packet> packets)
      throws IOException {
    SimulatedWearers.send(kafka, packets);
    job.awaitConsumed(kafka);
    Expect.sameResults(
        SimulatedWearers.recognize(model, packets), SimulatedWearers.committed(kafka));
    assertThat(job.failures()).isZero();
    assertPagesHoldNoSecret(cluster.rest(), job);
  }

  private static Set<String> subjectsOfBouts(KafkaConnection kafka) {
    Set<String> subjects = new HashSet<>();
    try (TopicReader reader =
        TopicReader.fromStart(kafka, List.of(kafka.topics().of(ResultKind.BOUTS)), true)) {
      reader.readToEnd(record -> subjects.add(new String(record.key(), UTF_8)));
    }
    return subjects;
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
                      type ->
                          !type.isPrimitive()
                              && !type.getName().matches("(org\\.jspecify|jdk\\.incubator)\\..*"))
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
              "io/kinestream/models/store/thigh.model",
              "META-INF/services/io.kinestream.models.spi.GraphRuntime")
          .noneMatch(
              name ->
                  name.matches(
                      "(org/(nd4j|bytedeco|slf4j|apache/flink/runtime)|ai/onnxruntime)/.*"));
    }
  }

  @Test
  void theDockerfileLaysTheImageOverOurFlink() {
    assertThat(ComposeFile.DOCKER.resolve("Dockerfile"))
        .content()
        .contains(
            "FROM flink:" + EnvironmentInformation.getVersion() + "-java17",
            "jobs/target/image/ /opt/flink/");
  }

  @Test
  void kubernetesGetsBothJobsWithOptionsThatTheyTakeAndFoldersOfTheirOwn() throws Exception {
    List<Class<?>> mains = new ArrayList<>();
    List<String> folders = new ArrayList<>();
    for (JsonNode deployment : ComposeFile.documents("flink-deployment.yaml")) {
      JsonNode job = deployment.at("/spec/job");
      assertThat(job.path("jarURI").asText()).isEqualTo("local://" + ComposeFile.jarIn(IMAGE));
      Class<?> main = Class.forName(job.path("entryClass").asText(RecognitionMain.class.getName()));
      mains.add(main);
      assertThat(
              Submission.parse(
                  main, new ObjectMapper().treeToValue(job.path("args"), String[].class)))
          .isTrue();
      Stream.of(
              "execution.checkpointing.dir",
              "execution.checkpointing.savepoint-dir",
              "high-availability.storageDir")
          .forEach(key -> folders.add(deployment.at("/spec/flinkConfiguration/" + key).asText()));
    }
    assertThat(mains).containsExactly(RecognitionMain.class, SummaryMain.class);
    assertThat(folders).doesNotHaveDuplicates().allMatch(uri -> uri.startsWith("s3://"));
  }

  @Test
  void thePlainPortIsAnAdditionToTheComposeFileAndIsOffTheNetworkByDefault() throws IOException {
    String usual = String.join(" ", new ComposeFile(IMAGE, folder).command("gateway"));
    JsonNode plain = ComposeFile.documents("compose.plain.yaml").get(0).at("/services/gateway");
    assertThat(usual).doesNotContain("--plain");
    assertThat(plain.path("command").asText()).isEqualTo(usual + " --plain-port 8082");
    assertThat(plain.path("ports"))
        .extracting(JsonNode::asText)
        .containsExactly("${GATEWAY_ADDRESS:-127.0.0.1}:8082:8082");
  }

  @Test
  void theDocsAndContainerFilesGiveTheTaskManagersTheSameOptions() throws IOException {
    String setting = "env.java.opts.taskmanager: " + ProcessCluster.VECTOR_OPTIONS + "\n";
    for (String file : List.of("docs/operations.md", "docker/flink-deployment.yaml")) {
      assertThat(Path.of(System.getProperty("kinestream.root"), file)).content().contains(setting);
    }
    Map<String, String> compose = new ComposeFile(IMAGE, folder).settings("taskmanager");
    assertThat(
            compose.get("env.java.default-opts.taskmanager")
                + " "
                + compose.get("env.java.opts.taskmanager"))
        .isEqualTo(ProcessCluster.VECTOR_OPTIONS);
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
}
