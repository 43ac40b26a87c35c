package io.kinestream.cli;

import io.kinestream.cli.common.LogFile;
import io.kinestream.rigs.suite.MemoryBenchmark;

/** The kinestream command with its live heap measured, which {@code bench memory} starts. */
final class MemoryProbe {
  private MemoryProbe() {}

  public static void main(String[] args) {
    LogFile.choose();
    System.exit(MemoryBenchmark.probe(() -> Main.commandLine().execute(args)));
  }
}
