package io.kinestream.cli.data;

import java.util.List;

/** The commands that make and describe recordings. */
public final class DataCommands {
  private DataCommands() {}

  public static List<Class<?>> all() {
    return List.of(InspectCommand.class, SimulateCommand.class);
  }
}
