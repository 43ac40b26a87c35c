package io.kinestream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The NOTICE files that the build generates, against what the archive and the cluster jar hold. */
class NoticeIT {
  private static final Path ROOT = Path.of(System.getProperty("kinestream.root"));

  @Test
  void theArchiveNamesEveryLibraryInItAndAnnouncesJmh() throws Exception {
    String archive = System.getProperty("kinestream.archive");
    List<String> entries =
        tar("tzf", archive).lines().map(name -> name.replace("/./", "/")).toList();
    String notice = tar("xzOf", archive, entries.get(0).replaceAll("/.*", "/NOTICE"));

    assertComplete(notice, entries.stream().map(name -> name.substring(name.lastIndexOf('/') + 1)));
    assertThat(notice).containsPattern("org.openjdk.jmh:jmh-core:.*\\s+.*GPL.*Classpath exception");
  }

  @Test
  void theClusterJarNamesItsLibrariesAndHoldsNoJmh() throws IOException {
    Path image = ROOT.resolve("jobs/target/image");
    try (ZipFile jar = new ZipFile(image.resolve("kinestream/kinestream-cluster.jar").toFile());
        Stream<Path> beside = Files.list(image.resolve("lib/kinestream"))) {
      String notice = new String(jar.getInputStream(jar.getEntry("NOTICE")).readAllBytes(), UTF_8);

      assertComplete(notice, beside.map(file -> file.getFileName().toString()));
      assertThat(notice)
          .contains("org.apache.kafka:kafka-clients:", "de.bwaldvogel:liblinear:")
          .as("Kafka's own NOTICE is kept")
          .contains("Apache Kafka")
          .doesNotContain("org.openjdk.jmh:");
      assertThat(jar.stream()).noneMatch(entry -> entry.getName().startsWith("org/openjdk/jmh"));
    }
  }

  @Test
  void onnxRuntimeShipsWithItsNoticesAndOnePlatformsCode() throws Exception {
    try (Stream<Path> beside = Files.list(ROOT.resolve("jobs/target/image/lib/kinestream"))) {
      Path file =
          beside
              .filter(jar -> jar.getFileName().toString().startsWith("onnxruntime-"))
              .findFirst()
              .orElseThrow();
      try (ZipFile jar = new ZipFile(file.toFile())) {
        assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
            .contains("ThirdPartyNotices.txt")
            .filteredOn(name -> name.contains("/native/"))
            .hasSize(2);
      }
      assertThat(
              tar("tzf", System.getProperty("kinestream.archive"))
                  .lines()
                  .filter(name -> name.contains("/onnxruntime-")))
          .hasSize(2)
          .allMatch(name -> name.endsWith(file.getFileName().toString()));
    }
  }

  private static void assertComplete(String notice, Stream<String> fileNames) throws IOException {
    List<String> listed =
        Pattern.compile("(?m)^[\\w.-]+:([\\w.-]+):([\\w.-]+)$")
            .matcher(notice)
            .results()
            .map(library -> library.group(1) + "-" + library.group(2))
            .toList();
    assertThat(notice)
        .startsWith(Files.readString(ROOT.resolve("NOTICE")))
        .doesNotContain("Unknown license");
    assertThat(fileNames.filter(name -> name.endsWith(".jar") && !name.startsWith("kinestream-")))
        .isNotEmpty()
        .allMatch(name -> listed.stream().anyMatch(name::startsWith), "is listed");
  }

  private static String tar(String... arguments) throws Exception {
    Process tar =
        new ProcessBuilder(Stream.concat(Stream.of("tar"), Stream.of(arguments)).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(tar.getInputStream().readAllBytes(), UTF_8);
    assertThat(tar.waitFor()).as(output).isZero();
    return output;
  }
}
