package io.kinestream.system.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** A section of docs/development.md, and a build to which its very code has been added. */
public final class WorkedExample {
  private static final Path ROOT = Path.of(System.getProperty("kinestream.root"));
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  private final String section;
  private final Path folder;

  /** Commands will run in the folder. */
  public WorkedExample(String heading, Path folder) throws IOException {
    this.folder = folder;
    String page = Files.readString(ROOT.resolve("docs/development.md"));
    section = page.substring(page.indexOf("## " + heading));
  }

  /** The section's blocks of code in one language. */
  public List<String> blocks(String language) {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(section)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** The source of a class of the models module, as in {@code recipe/Catalogue}. */
  public static String source(String name) throws IOException {
    return Files.readString(
        ROOT.resolve("models/src/main/java/io/kinestream/models/" + name + ".java"));
  }

  /**
   * Compiles sources, by their classes' names, into a folder that comes first on the class path.
   */
  public Path compile(Map<String, String> sources) throws IOException {
    Path classes = Files.createDirectory(folder.resolve("classes"));
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", CLASS_PATH, "-d", classes.toString()));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      arguments.add(
          Files.writeString(folder.resolve(source.getKey() + ".java"), source.getValue())
              .toString());
    }
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, arguments.toArray(String[]::new));
    assertThat(status).as(messages.toString(UTF_8)).isZero();
    return classes;
  }

  /** Runs the command with arguments between spaces, and gives its output. */
  public String run(String arguments) throws IOException, InterruptedException {
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + ROOT.resolve("tools/cli/jvm.options"),
                "-cp",
                folder.resolve("classes") + File.pathSeparator + CLASS_PATH,
                Main.class.getName()));
    line.addAll(1, Vectors.FOR_OUR_CODE_ONLY);
    line.addAll(List.of(arguments.split(" ")));
    Path errors = folder.resolve("errors.txt");
    Process process =
        new ProcessBuilder(line).directory(folder.toFile()).redirectError(errors.toFile()).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(arguments + "\n" + Files.readString(errors)).isZero();
    return output;
  }
}
