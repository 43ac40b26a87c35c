package io.kinestream.cli.bench;

import java.util.List;

/** The commands that measure speed and endurance. */
public final class BenchCommands {
  private BenchCommands() {}

  public static List<Class<?>> all() {
    return List.of();
  }
}
