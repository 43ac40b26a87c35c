package io.kinestream.system.fleet;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.local.StateBackend;
import io.kinestream.rigs.cluster.ClusterJob;
import io.kinestream.rigs.cluster.ClusterPlan;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.ProcessCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.yaml.snakeyaml.Yaml;

/**
 * The compose file's Flink services, as local processes. Only what a container provides is changed:
 * host names, the volume, the image's folder and the port of the metrics.
 */
final class ComposeFile {
  static final Path DOCKER = Path.of(System.getProperty("kinestream.root"), "docker");

  private static final String REPORTER = "metrics.reporter.prometheus.";

  private final JsonNode services = documents("compose.yaml").get(0).path("services");
  private final Image image;
  private final Path volume;

  /** The volume is the folder that stands for /data. */
  ComposeFile(Image image, Path volume) throws IOException {
    this.image = image;
    this.volume = volume;
  }

  /** A container file's documents, with the anchors and merges that Jackson would leave alone. */
  static List<JsonNode> documents(String name) throws IOException {
    return StreamSupport.stream(
            new Yaml().loadAll(Files.readString(DOCKER.resolve(name))).spliterator(), false)
        .map(new ObjectMapper()::<JsonNode>valueToTree)
        .toList();
  }

  /** Where the image has the cluster jar. */
  static String jarIn(Image image) {
    return "/opt/flink/" + image.folder().toAbsolutePath().relativize(image.jar());
  }

  /** A service's command, which has no quotation marks. */
  List<String> command(String service) {
    return List.of(services.path(service).path("command").asText().split("\\s+"));
  }

  /**
   * A service's settings, as the entry point of the image flink:2.2.1 reads them: it deletes all
   * white space in a line, and splits the rest at the first colon.
   */
  Map<String, String> settings(String service) {
    String text = services.path(service).at("/environment/FLINK_PROPERTIES").asText();
    assertThat(text).as("variables, which this does not expand").doesNotContain("$");
    Map<String, String> settings = new HashMap<>();
    text.lines()
        .map(line -> line.replaceAll("\\s", ""))
        .filter(line -> !line.isEmpty())
        .map(line -> line.split(":", 2))
        .forEach(pair -> settings.put(pair[0], pair[1]));
    return settings;
  }

  /** The JobManager and the TaskManagers. */
  ClusterPlan plan() throws ClassNotFoundException {
    assertThat(command("jobmanager")).containsExactly("jobmanager");
    assertThat(command("taskmanager")).containsExactly("taskmanager");
    Map<String, String> settings = settings("taskmanager");
    assertThat(settings("jobmanager")).isEqualTo(settings);
    for (String address : List.of("jobmanager.rpc.address", "rest.address")) {
      assertThat(settings.put(address, "127.0.0.1")).isEqualTo("jobmanager");
    }
    // Flink's reporter would listen on every interface, so it is only looked for.
    Class.forName(requireNonNull(settings.get(REPORTER + "factory.class")));
    settings.keySet().removeIf(key -> key.startsWith(REPORTER));
    settings.replaceAll((key, value) -> onVolume(value));
    settings.putIfAbsent("env.java.opts.taskmanager", "");
    int replicas = services.at("/taskmanager/deploy/replicas").asInt(1);
    return new ClusterPlan(image, replicas, StateBackend.HEAP, false, settings);
  }

  /** Runs a service's {@code flink run}, with a broker that also needs a login. */
  ClusterJob submit(String service, ProcessCluster cluster, SecureBroker broker)
      throws IOException {
    assertThat(settings(service)).isEqualTo(settings("jobmanager"));
    List<String> words = command(service).stream().map(this::onVolume).toList();
    assertThat(words).startsWith("flink", "run", "--detached").contains(jarIn(image));
    int jar = words.indexOf(jarIn(image));
    List<String> arguments = new ArrayList<>(words.subList(jar + 1, words.size()));
    String inside = arguments.set(arguments.indexOf("--bootstrap-servers") + 1, broker.servers());
    assertThat(services.at("/kafka/environment/KAFKA_ADVERTISED_LISTENERS").asText().split(","))
        .contains("INSIDE://" + inside);
    arguments.addAll(List.of("--kafka-config", broker.config().toString()));
    return cluster.submit(words.subList(3, jar), arguments);
  }

  private String onVolume(String text) {
    return text.replace("file:///data/", "file://" + volume + "/");
  }
}
