package io.kinestream.system.releases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.cli.common.LogFile;
import io.kinestream.local.state.Folder;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The folder of fixtures that one release wrote. None is ever written again. */
record Release(Path folder) {
  private static final Path FIXTURES =
      Path.of(System.getProperty("kinestream.root", "."), "system-tests/src/test/fixtures");

  /** The jobs' own model, which has intents and measures of movement. */
  static final Path MODEL = FIXTURES.resolve("models/v2/intent.model");

  static final Path DEPLOYED_MODEL = FIXTURES.resolve("models/v2/thigh.model");

  /** Writes the fixtures of this build into a new folder. */
  public static void main(String[] args) throws Exception {
    LogFile.choose();
    Release release = new Release(Files.createDirectories(Path.of(args[0])));
    try (Folder work = Folder.orTemporary(null)) {
      new StoredJobs(release).write(work.path().resolve("jobs"));
      new StoredServe(release).write(work.path().resolve("serve"));
    }
    System.exit(0);
  }

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(FIXTURES.resolve("releases"))) {
      return folders.sorted().map(Release::new).toList();
    }
  }

  /** What a topic holds, as {@code tail} prints it. */
  static List<JsonNode> tail(String topic, String brokers, String prefix) throws IOException {
    return JsonLines.parse(
        Cli.ok(
                "tail",
                topic,
                "--all",
                "--format",
                "json",
                "--bootstrap-servers",
                brokers,
                "--topic-prefix",
                prefix)
            .out());
  }

  /** The packets that were still to come when the state in a subfolder was stored. */
  List<String> packetsAfter(String part) throws IOException {
    return JsonLines.text(file(part, "packets")).lines().toList();
  }

  void storePacketsAfter(String part, List<String> packets) throws IOException {
    JsonLines.writeGzipped(file(part, "packets"), packets);
  }

  /** What the release wrote to a topic for those packets. */
  List<JsonNode> results(String part, String topic) throws IOException {
    return JsonLines.read(file(part, topic));
  }

  /**
   * Holds each topic's records against those that the release gave for the same packets. Steps and
   * ENMO are taken another way since 0.2.0, its step counter starts afresh, and its summaries named
   * no models.
   */
  void assertSameResults(String part, Map<String, List<JsonNode>> byTopic) throws IOException {
    for (String topic : byTopic.keySet()) {
      List<JsonNode> got = byTopic.get(topic);
      List<JsonNode> stored = results(part, topic);
      if (!toString().equals("0.2.0")) {
        JsonLines.assertSame(topic, got, stored);
        continue;
      }
      JsonLines.assertSame(topic, withoutRemeasured(got), withoutRemeasured(stored));
      assertThat(sum(got, "enmo_mg"))
          .as("ENMO of %s", topic)
          .isCloseTo(sum(stored, "enmo_mg"), withinPercentage(10));
      assertThat(sum(got, "steps"))
          .as("steps of %s", topic)
          .isCloseTo(sum(stored, "steps"), withinPercentage(25));
    }
  }

  private static List<JsonNode> withoutRemeasured(List<JsonNode> records) {
    return records.stream()
        .<JsonNode>map(
            each ->
                each.<ObjectNode>deepCopy()
                    .remove(
                        List.of(
                            "steps", "cadence_spm", "enmo_mg", "models", StudyValues.CUT_POINTS))
                    .remove(StudyMeasure.ALL.stream().map(StudyMeasure::field).toList()))
        .toList();
  }

  private static double sum(List<JsonNode> records, String field) {
    return records.stream().mapToDouble(each -> each.path(field).asDouble()).sum();
  }

  void storeResults(String part, Map<String, List<JsonNode>> byTopic) throws IOException {
    for (String topic : byTopic.keySet()) {
      JsonLines.writeGzipped(file(part, topic), byTopic.get(topic));
    }
  }

  private Path file(String part, String name) {
    return folder.resolve(part).resolve(name + ".jsonl.gz");
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
