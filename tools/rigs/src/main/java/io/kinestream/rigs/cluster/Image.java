package io.kinestream.rigs.cluster;

import io.kinestream.models.InputException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder that the build lays over a Flink installation: the cluster jar and lib/. */
public record Image(Path folder) {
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
    if (!Files.isRegularFile(folder.resolve("kinestream/kinestream-cluster.jar"))) {
      throw new InputException(
          "There is no cluster jar in "
              + folder
              + ". Build it in a clone with\n"
              + "  mvn -Dquick -DskipTests package -pl jobs -am\nwhich writes jobs/target/image; --image names another folder.");
    }
  }

  /** The image of the clone that this code runs from, or else of the working folder. */
  public static Image built() {
    Path first = Path.of(ownClassPath().get(0)).toAbsolutePath();
    for (Path folder = first; folder != null; folder = folder.getParent()) {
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
    return folder.resolve("kinestream/kinestream-cluster.jar").toAbsolutePath();
  }

  /**
   * The image's lib/ and then Flink, in the order of Flink's scripts. No class of ours is on it.
   */
  public List<String> flinkClassPath() {
    return Stream.concat(
            Stream.of(folder.toAbsolutePath().resolve("lib/kinestream") + File.separator + "*"),
            ownClassPath().stream()
                .filter(entry -> FLINK.matcher(new File(entry).getName()).matches()))
        .toList();
  }
}
