package io.kinestream.cli.gait;

import java.util.List;

/** The commands that examine gait events and the time per window. */
public final class GaitCommands {
  private GaitCommands() {}

  public static List<Class<?>> all() {
    return List.of(GaitCommand.class, TimeCommand.class);
  }
}
