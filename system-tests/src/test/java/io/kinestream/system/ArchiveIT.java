package io.kinestream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Vectors;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A new user's first hour, from the unpacked archive in a path with spaces, as the docs print it.
 */
class ArchiveIT {
  private static final Path ROOT = Path.of(System.getProperty("kinestream.root"));
  private static final Pattern SHELL_BLOCK = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL);
  private static final Pattern SERVER = Pattern.compile("\\./kinestream serve .*");

  private static Path home;
  private static Path work;
  private static String briefOptions;

  private final List<Process> servers = new ArrayList<>();
  private final Set<String> done = new HashSet<>();

  @BeforeAll
  static void unpack(@TempDir Path folder) throws Exception {
    work = Files.createDirectories(folder.resolve("my work"));
    home = Files.createDirectories(folder.resolve("Program Files/kine stream"));
    briefOptions = Vectors.forOurCodeOnly(folder);
    String archive = System.getProperty("kinestream.archive");
    assertThat(
            new ProcessBuilder("tar", "xzf", archive, "--strip-components=1")
                .directory(home.toFile())
                .start()
                .waitFor())
        .isZero();
    Files.createSymbolicLink(work.resolve("kinestream"), home.resolve("bin/kinestream"));
  }

  @AfterEach
  void killServers() {
    servers.forEach(Process::destroyForcibly);
  }

  @Test
  void theDemoStreamsSimulatedSubjectsAndScoresThem() throws Exception {
    String output = run("./kinestream demo --seconds 4 --speed 10 --port 0");
    assertThat(output)
        .contains("simulated", "sitting -> standing")
        .containsPattern("Live accuracy +0\\.[89]")
        .doesNotContain("WARN", "SLF4J");
  }

  @Test
  void theReadmeAndTheTutorialWorkAsPrinted() throws Exception {
    assumeTrue(
        System.getenv("CI") != null
            || start("command -v curl && command -v kcat", work.resolve("found.txt")).waitFor()
                == 0,
        "Install curl and kcat to run this test.");
    Map<String, String> ports = Map.of("9092", freePort(), "8080", freePort());
    String readme = Files.readString(home.resolve("README.md"));

    String results = follow(readme.substring(readme.indexOf("## Send a packet")), ports);
    assertThat(results)
        .containsPattern("\"subject\":\"s01\".*\"time_us\":17000000\\d{8},\"activity\":")
        .contains("\"reason\":\"malformed\"");
    Vectors.assertInUse(servers.get(0).pid());
    stopServer();

    // ServeIT has the steps that need a phone.
    String tutorial = Files.readString(home.resolve("docs/tutorial.md"));
    assertThat(follow(tutorial.substring(0, tutorial.indexOf("## 5. Use your phone")), ports))
        .containsPattern("sim01.*level_walking +stair_ascent");
    assertThat(work.resolve("results/bouts.jsonl")).content().contains("ramp_descent");
    assertThat(work.resolve("hours.csv")).content().contains("sim01", "level_walking");
    stopServer();
  }

  @Test
  void theCommandTheContainerFilesAndTheChangelogNameThisVersion() throws Exception {
    String version = System.getProperty("kinestream.version");
    assertThat(run("./kinestream --version").strip()).isEqualTo("kinestream " + version);
    assertThat(home.resolve("CHANGELOG.md")).content().contains(version);
    for (Path file :
        List.of(
            ROOT.resolve("docker/Dockerfile"),
            home.resolve("docker/Dockerfile"),
            home.resolve("docker/flink-deployment.yaml"))) {
      assertThat(groups("kinestream[:-](\\d+\\.\\d+\\.\\d+)", file)).containsOnly(version);
    }
  }

  @Test
  void theDocsLinksToPagesExamplesContainerFilesAndThePacketSchemaHold() throws IOException {
    List<Path> linked = new ArrayList<>();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        groups("]\\(([^)#:]+)[)#]", page).stream()
            .filter(link -> link.matches(".*(\\.md|\\.proto|examples/.*|docker/.*)"))
            .forEach(link -> linked.add(page.resolveSibling(link)));
      }
    }
    assertThat(linked).anyMatch(file -> file.endsWith("packet.proto")).allMatch(Files::exists);
  }

  @Test
  void theDockerfileMakesTheImagesOfACloneFromWhatTheArchiveHolds() throws IOException {
    Path dockerfile = home.resolve("docker/Dockerfile");
    assertThat(groups("(?m)^(?:COPY|ADD) (?:--\\S+ )?(\\S+)", dockerfile))
        .containsExactly("bin/", "conf/", "lib/", "cluster/")
        .allMatch(source -> Files.isDirectory(home.resolve(source)));
    String otherSteps = "(?m)^(?!#|COPY|ADD)(.+)$";
    assertThat(groups(otherSteps, dockerfile))
        .isEqualTo(groups(otherSteps, ROOT.resolve("docker/Dockerfile")));
    assertThat(home.resolve("docker/Dockerfile.dockerignore")).doesNotExist();
    assertThat(groups("- (\\./[^:]+):", home.resolve("docker/compose.yaml")))
        .isNotEmpty()
        .allMatch(mounted -> Files.exists(home.resolve("docker").resolve(mounted)));
  }

  @Test
  void theClusterFolderIsTheTestedImageAndTheTrialsFindIt() throws Exception {
    run("diff -r '" + ROOT.resolve("jobs/target/image") + "' '" + home.resolve("cluster") + "'");
    // The image is looked for before the recordings.
    assertThat(run("! ./kinestream faults absent.csv --model everyday"))
        .contains("absent.csv")
        .doesNotContain("cluster jar");
  }

  @Test
  void theExamplesCompileAgainstTheArchivesLibraries() throws Exception {
    run(
        "'%s' -proc:none -d classes -cp '%s/lib/*' '%2$s'/examples/src/main/java/io/kinestream/examples/*.java"
            .formatted(Processes.tool("javac"), home));
    assertThat(work.resolve("classes/io/kinestream/examples").toFile().list())
        .contains("PlainJava.class", "OwnFlinkJob.class");
  }

  /** The first group of each match in a file. */
  private static List<String> groups(String pattern, Path file) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(file))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private void stopServer() throws InterruptedException {
    Process server = servers.get(servers.size() - 1);
    server.destroy();
    assertThat(server.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(server.exitValue()).isZero();
  }

  /** Runs each of a page's commands that has not been run yet, on free ports. */
  private String follow(String page, Map<String, String> ports) throws Exception {
    StringBuilder output = new StringBuilder();
    for (MatchResult block : SHELL_BLOCK.matcher(page).results().toList()) {
      for (String printed : block.group(1).strip().split("\n(?=\\S)", -1)) {
        String command =
            Pattern.compile("\\b(9092|8080)\\b")
                .matcher(printed)
                .replaceAll(port -> ports.get(port.group()));
        if (done.add(command)) {
          output.append(SERVER.matcher(command).matches() ? serve(command) : run(command));
        }
      }
    }
    return output.toString();
  }

  private String serve(String command) throws Exception {
    Path output = Files.createTempFile(work, "server", ".txt");
    Process server = start("exec " + command.replaceFirst(" &$", ""), output);
    servers.add(server);
    for (int waits = 0;
        waits < 900 && server.isAlive() && !Files.readString(output).contains("Ready");
        waits++) {
      Thread.sleep(200);
    }
    assertThat(output).as(command).content().contains("Ready");
    return "";
  }

  private static String run(String command) throws Exception {
    Path output = Files.createTempFile(work, "command", ".txt");
    Process process = start(command, output);
    boolean ended = process.waitFor(5, TimeUnit.MINUTES);
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    assertThat(ended && process.exitValue() == 0)
        .as("%s%n%s", command, Files.readString(output))
        .isTrue();
    return Files.readString(output);
  }

  private static Process start(String command, Path output) throws IOException {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", command)
            .directory(work.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    shell.environment().put("KINESTREAM_LOG", output + ".log");
    // The README's server runs just as a user's does. The rest would not repay all that compiling.
    shell
        .environment()
        .put("KINESTREAM_JAVA_OPTS", command.contains("--state-dir") ? "" : briefOptions);
    return shell.start();
  }

  private static String freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return String.valueOf(socket.getLocalPort());
    }
  }
}
