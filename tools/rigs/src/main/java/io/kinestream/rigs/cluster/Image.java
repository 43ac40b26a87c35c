package io.kinestream.rigs.cluster;

import io.kinestream.models.InputException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder that the build lays over a Flink installation: the cluster jar and lib/.
 *
 * @param flinkHome Flink's own distribution, or null to use the Flink jars of this process
 */
public record Image(Path folder, @Nullable Path flinkHome) {
  private static final String JAR = "kinestream/kinestream-cluster.jar";

  /**
   * The jars of ours that Flink's distribution also holds. The distribution itself is not on Maven
   * Central.
   */
  private static final Pattern FLINK =
      Pattern.compile(
          "(flink-(?!connector-kafka)|frocksdbjni|kryo|reflectasm|objenesis|minlog|javassist|jsr305"
              + "|async-profiler|snakeyaml-engine|snappy-java|lz4-java|log4j-|slf4j-api"
              + "|commons-(cli|collections|compress|io|lang3|math3|text)-).*\\.jar");

  public Image {
    if (!Files.isRegularFile(folder.resolve(JAR))) {
      throw new InputException(
          "There is no cluster jar in "
              + folder
              + ". Build it in a clone with\n"
              + "  mvn -Dquick -DskipTests package -pl jobs -am\nwhich writes jobs/target/image; --image names another folder.");
    }
    if (flinkHome != null
        && jarsOf(flinkHome).stream().noneMatch(jar -> jar.contains("flink-dist-2.2"))) {
      throw new InputException(
          "FLINK_HOME names "
              + flinkHome
              + ", which has no lib/flink-dist-2.2.*.jar. Name a Flink 2.2, or unset it.");
    }
  }

  /** The image in a folder, over the distribution in FLINK_HOME if that is set. */
  public Image(Path folder) {
    this(folder, homeIn(System.getenv("FLINK_HOME")));
  }

  private static @Nullable Path homeIn(@Nullable String variable) {
    return variable == null || variable.isEmpty() ? null : Path.of(variable).toAbsolutePath();
  }

  /**
   * The image of the archive or the clone that this code runs from, or else of the working folder.
   */
  public static Image built() {
    Path first = Path.of(ownClassPath().get(0)).toAbsolutePath();
    for (Path folder = first; folder != null; folder = folder.getParent()) {
      if (Files.isRegularFile(folder.resolve("cluster").resolve(JAR))) {
        return new Image(folder.resolve("cluster"));
      }
      if (Files.isRegularFile(folder.resolve("jobs/pom.xml"))) {
        return new Image(folder.resolve("jobs/target/image"));
      }
    }
    return new Image(Path.of("jobs/target/image"));
  }

  public static List<String> ownClassPath() {
    return List.of(System.getProperty("java.class.path").split(File.pathSeparator));
  }

  public Path jar() {
    return folder.resolve(JAR).toAbsolutePath();
  }

  /**
   * The image's lib/ and then Flink, in the order of Flink's scripts. No class of ours is on it.
   */
  public List<String> flinkClassPath() {
    return Stream.concat(
            Stream.of(folder.toAbsolutePath().resolve("lib/kinestream") + File.separator + "*"),
            flinkHome != null
                ? jarsOf(flinkHome).stream()
                : ownClassPath().stream()
                    .filter(entry -> FLINK.matcher(new File(entry).getName()).matches()))
        .toList();
  }

  /** Flink's scripts sort the jars, and put flink-dist last. */
  private static List<String> jarsOf(Path home) {
    File[] jars = home.resolve("lib").toFile().listFiles((parent, name) -> name.endsWith(".jar"));
    return Stream.of(jars == null ? new File[0] : jars)
        .sorted(
            Comparator.comparing((File jar) -> jar.getName().startsWith("flink-dist"))
                .thenComparing(File::getName))
        .map(File::getPath)
        .toList();
  }
}
