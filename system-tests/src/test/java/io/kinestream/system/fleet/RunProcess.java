package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.cli.Main;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.Processes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code kinestream run} in a process of its own, so that it can be sent signals. */
record RunProcess(Processes processes, String name, Process process) {
  /** Returns once the command has printed Ready. */
  static RunProcess start(Processes processes, String name, Object... arguments) {
    List<String> command = new ArrayList<>(List.of("-Xmx1g", Main.class.getName(), "run"));
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    RunProcess run =
        new RunProcess(processes, name, processes.start(name, Image.ownClassPath(), command));
    processes.await("Ready", () -> !run.process.isAlive() || run.output().contains("\nReady"));
    assertThat(run.process.isAlive()).as(run::output).isTrue();
    return run;
  }

  /** Sends SIGTERM, which is handled as Ctrl-C is and which no parent shell can have masked. */
  void stop() {
    process.destroy();
    processes.await("the end of run", () -> !process.isAlive());
    assertThat(process.exitValue()).as(this::output).isZero();
  }

  /** What it printed and what it logged. */
  String output() {
    try {
      return new String(Files.readAllBytes(processes.log(name)), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The rest of the printed line that starts in this way. */
  String line(String start) {
    return output()
        .lines()
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow()
        .substring(start.length());
  }
}
