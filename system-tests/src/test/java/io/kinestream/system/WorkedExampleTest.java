package io.kinestream.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.WorkedExample;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows "Adding a method" in docs/development.md, with the very text that the page shows. */
class WorkedExampleTest {
  @TempDir Path folder;

  @Test
  void theMethodCompilesTrainsAndRecognisesUnseenSimulatedSubjects() throws Exception {
    WorkedExample example = new WorkedExample("Adding a method", folder);
    List<String> java = example.blocks("java");
    String catalogue =
        WorkedExample.source("recipe/Catalogue")
            .replace("CommonStages.family(),", "CommonStages.family()," + java.get(1))
            .replaceFirst(
                "import ", "import io.kinestream.models.methods.gaussian.GaussianPlan;\nimport ");
    Path classes = example.compile(Map.of("GaussianPlan", java.get(0), "Catalogue", catalogue));
    Files.writeString(
        classes.resolve("io/kinestream/models/recipe/gaussian.yaml"),
        example.blocks("yaml").get(0));

    for (String command : example.blocks("sh").get(0).lines().toList()) {
      example.run(command.substring("./kinestream ".length()));
    }

    assertThat(folder.resolve("results/activities.jsonl"))
        .content()
        .contains("\"model\":\"gaussian-", "sitting", "level_walking");
    List<JsonNode> accuracies =
        new ObjectMapper()
            .readTree(folder.resolve("report/metrics.json").toFile())
            .findValues("live_accuracy");
    assertThat(accuracies.get(0).asDouble()).as("seven activities").isGreaterThan(0.7);
  }
}
