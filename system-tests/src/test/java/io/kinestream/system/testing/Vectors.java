package io.kinestream.system.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.math.simd.Simd;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The vector forms of our classes in another JVM. */
public final class Vectors {
  private static final Path DIRECTIVES =
      Path.of(System.getProperty("kinestream.root"), ".mvn/test-compiler.directives");
  private static final Pattern OURS = Pattern.compile("io\\.kinestream\\.[a-z.]+\\.Vector\\w+");

  /** Options that keep the optimising compiler, and so vectors, for our code alone. */
  static final List<String> FOR_OUR_CODE_ONLY = options(DIRECTIVES);

  private Vectors() {}

  /**
   * Those options as one text. It is split at spaces, so their file is copied to a temporary
   * folder.
   */
  public static String forOurCodeOnly(Path folder) throws IOException {
    return String.join(" ", options(Files.copy(DIRECTIVES, folder.resolve("compiler.directives"))));
  }

  private static List<String> options(Path directives) {
    return List.of(
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:-DisplayVMOutput",
        "-XX:CompilerDirectivesFile=" + directives);
  }

  /** A file for {@code --flink-config} that adds those to the recommended options. */
  public static Path flinkConfig(Path folder) throws IOException {
    return Files.writeString(
        folder.resolve("flink.yaml"),
        "env.java.opts.taskmanager: "
            + ProcessCluster.VECTOR_OPTIONS
            + " "
            + forOurCodeOnly(folder));
  }

  /** A JVM that has loaded a model must hold some, if this processor lets the tests' JVM do so. */
  public static void assertInUse(long pid) throws IOException {
    Process jcmd =
        new ProcessBuilder(Processes.tool("jcmd"), String.valueOf(pid), "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    String objects = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
    assertThat(OURS.matcher(objects).find())
        .as("vectors in process %d", pid)
        .isEqualTo(Simd.isOn());
  }
}
