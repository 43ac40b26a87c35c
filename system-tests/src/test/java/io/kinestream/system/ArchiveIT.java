package io.kinestream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A new user's first hour, from the unpacked archive in a path with spaces, as the docs print it.
 */
class ArchiveIT {
  private static final Pattern SHELL_BLOCK = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL);
  private static final Pattern SERVER = Pattern.compile("\\./kinestream serve .*");

  private static Path home;
  private static Path work;

  private final List<Process> servers = new ArrayList<>();
  private final Set<String> done = new HashSet<>();

  @BeforeAll
  static void unpack(@TempDir Path folder) throws Exception {
    work = Files.createDirectories(folder.resolve("my work"));
    home = Files.createDirectories(folder.resolve("Program Files/kine stream"));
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
    stopServer();

    // ServeIT has the steps that need a phone.
    String tutorial = Files.readString(home.resolve("docs/tutorial.md"));
    assertThat(follow(tutorial.substring(0, tutorial.indexOf("## 5. Use your phone")), ports))
        .containsPattern("sim01.*level_walking +stair_ascent");
    assertThat(work.resolve("results/bouts.jsonl")).content().contains("ramp_descent");
    assertThat(work.resolve("hours.csv")).content().contains("sim01", "level_walking");
    stopServer();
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
    // These processes are short-lived, and the optimising compiler would cost more than it saves.
    shell.environment().put("KINESTREAM_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    return shell.start();
  }

  private static String freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return String.valueOf(socket.getLocalPort());
    }
  }
}
