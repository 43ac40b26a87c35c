package io.kinestream.cli.fleet;

import java.util.List;

/** The commands that try a cluster. */
public final class FleetCommands {
  private FleetCommands() {}

  public static List<Class<?>> all() {
    return List.of(FaultsCommand.class, SoakCommand.class);
  }
}
