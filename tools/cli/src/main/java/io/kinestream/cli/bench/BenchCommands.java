package io.kinestream.cli.bench;

import java.util.List;

/** The command that measures speed and memory. */
public final class BenchCommands {
  private BenchCommands() {}

  public static List<Class<?>> all() {
    return List.of(BenchCommand.class);
  }
}
