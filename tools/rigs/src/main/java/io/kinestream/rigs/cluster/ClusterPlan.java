package io.kinestream.rigs.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.kinestream.local.StateBackend;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * What a {@link ProcessCluster} consists of.
 *
 * @param highlyAvailable whether a ZooKeeper keeps the jobs, so that the JobManager can be killed
 * @param settings Flink settings that override ours. They may hold secrets
 */
public record ClusterPlan(
    Image image,
    int taskManagers,
    StateBackend backend,
    boolean highlyAvailable,
    Map<String, String> settings) {
  public ClusterPlan(Image image, int taskManagers, StateBackend backend) {
    this(image, taskManagers, backend, false, Map.of());
  }

  /**
   * Reads lines of {@code key: value}. A parser's message might quote a secret, so none is passed
   * on.
   */
  public static Map<String, String> readSettings(Path file) {
    JsonNode lines;
    try {
      lines = new YAMLMapper().readTree(file.toFile());
    } catch (IOException e) {
      throw new InputException(file + " is not a readable YAML file.");
    }
    Map<String, String> settings = new HashMap<>();
    for (Map.Entry<String, JsonNode> line : lines.properties()) {
      if (!line.getValue().isValueNode()) {
        throw new InputException(
            "In "
                + file
                + ", write what is under "
                + line.getKey()
                + " as lines of dotted.key: value.");
      }
      settings.put(line.getKey(), line.getValue().asText());
    }
    if (settings.isEmpty()) {
      throw new InputException(file + " has no line of key: value.");
    }
    return settings;
  }

  @Override
  public String toString() {
    return taskManagers
        + " TaskManagers on "
        + (image.flinkHome() == null
            ? "Flink's library jars"
            : "the Flink in " + image.flinkHome());
  }
}
