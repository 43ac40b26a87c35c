package io.kinestream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows "Adding a method" in docs/development.md, with the very text that the page shows. */
class WorkedExampleTest {
  private static final Path ROOT = Path.of(System.getProperty("kinestream.root"));
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path folder;

  @Test
  void theMethodCompilesTrainsAndRecognisesUnseenSimulatedSubjects() throws Exception {
    String page = Files.readString(ROOT.resolve("docs/development.md"));
    String section = page.substring(page.indexOf("## Adding a method"));
    Path classes = compile(blocks(section, "java"));
    Files.writeString(
        classes.resolve("io/kinestream/models/recipe/gaussian.yaml"),
        blocks(section, "yaml").get(0));

    for (String command : blocks(section, "sh").get(0).lines().toList()) {
      run(classes, command);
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

  /** The first block is the method's class, and the second the line to add to the catalogue. */
  private Path compile(List<String> java) throws IOException {
    String catalogue =
        Files.readString(
                ROOT.resolve("models/src/main/java/io/kinestream/models/recipe/Catalogue.java"))
            .replace("CommonStages.family(),", "CommonStages.family()," + java.get(1))
            .replaceFirst(
                "import ", "import io.kinestream.models.methods.gaussian.GaussianPlan;\nimport ");
    Path classes = Files.createDirectory(folder.resolve("classes"));
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-proc:none",
                "-cp",
                CLASS_PATH,
                "-d",
                classes.toString(),
                Files.writeString(folder.resolve("GaussianPlan.java"), java.get(0)).toString(),
                Files.writeString(folder.resolve("Catalogue.java"), catalogue).toString());
    assertThat(status).as(messages.toString(UTF_8)).isZero();
    return classes;
  }

  private void run(Path classes, String command) throws Exception {
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classes + File.pathSeparator + CLASS_PATH,
                Main.class.getName()));
    line.addAll(List.of(command.substring("./kinestream ".length()).split(" ")));
    Process process =
        new ProcessBuilder(line).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(command + "\n" + output).isZero();
  }

  private static List<String> blocks(String text, String language) {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(text)
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
