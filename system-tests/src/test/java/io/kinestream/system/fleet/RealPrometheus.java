package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.gateway.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A Prometheus on 127.0.0.1 with our alert rules, which scrapes one address twice a second. */
final class RealPrometheus implements AutoCloseable {
  private static final Path DOCKER = Path.of(System.getProperty("kinestream.root"), "docker");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String address = "127.0.0.1:" + Processes.freePort();
  private final Process process;

  RealPrometheus(Path folder, URI metrics) throws IOException {
    Files.copy(
        DOCKER.resolve("prometheus/alerts.yml"),
        Files.createDirectories(folder).resolve("alerts.yml"));
    Path config =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            """
            global: {scrape_interval: 500ms, evaluation_interval: 500ms}
            rule_files: [alerts.yml]
            scrape_configs: [{job_name: run, static_configs: [{targets: ['%s']}]}]
            """
                .formatted(metrics.getAuthority()));
    process =
        new ProcessBuilder(
                Programs.find("prometheus").toString(),
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=" + address)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("prometheus.log").toFile())
            .start();
  }

  /** The configuration that the compose file uses, with its rules. */
  static void assertPromtoolAccepts() throws Exception {
    Process promtool =
        new ProcessBuilder(
                Programs.find("promtool").toString(),
                "check",
                "config",
                DOCKER.resolve("prometheus/prometheus.yml").toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(promtool.getInputStream().readAllBytes(), UTF_8);
    assertThat(promtool.waitFor()).as(output).isZero();
    assertThat(output).containsPattern("[1-9]\\d* rules found");
  }

  /** Every query of the Grafana dashboard, and every metric that a rule names. */
  static List<String> ourQueries() throws IOException {
    List<String> queries =
        new ArrayList<>(
            JSON.readTree(DOCKER.resolve("grafana/kinestream.json").toFile())
                .findValuesAsText("expr"));
    Pattern.compile("flink_\\w+")
        .matcher(Files.readString(DOCKER.resolve("prometheus/alerts.yml")))
        .results()
        .forEach(name -> queries.add(name.group()));
    return queries;
  }

  /** The series that answer a query; none while the server is starting. */
  JsonNode query(String expression) {
    assertThat(process.isAlive()).as("Prometheus runs").isTrue();
    try (InputStream in =
        URI.create(
                "http://" + address + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8))
            .toURL()
            .openStream()) {
      return JSON.readTree(in).at("/data/result");
    } catch (IOException notYet) {
      return JSON.missingNode();
    }
  }

  @Override
  public void close() {
    Processes.kill(process);
  }
}
