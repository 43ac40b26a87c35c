package io.kinestream.system.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.cli.Main;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A kinestream command in a process of its own, so that it can be killed. */
record CommandProcess(Path log, Process process) {
  /** Returns once the command has printed Ready. */
  static CommandProcess start(Processes processes, String name, Object... arguments)
      throws Exception {
    List<String> command =
        Stream.concat(
                Stream.of("-Xmx1g", "-Dfile.encoding=UTF-8", Main.class.getName()),
                Stream.of(arguments).map(String::valueOf))
            .toList();
    CommandProcess started =
        new CommandProcess(
            processes.log(name), processes.start(name, Image.ownClassPath(), command));
    while (!started.output().contains("\nReady")) {
      assertThat(started.process.isAlive()).as(started.output()).isTrue();
      Thread.sleep(200);
    }
    return started;
  }

  /** What it printed and what it logged. */
  String output() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  /** The group of a pattern's first match in the output. */
  String find(String pattern) throws IOException {
    Matcher matcher = Pattern.compile(pattern).matcher(output());
    assertThat(matcher.find()).as(pattern).isTrue();
    return matcher.group(1);
  }
}
