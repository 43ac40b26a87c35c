package io.kinestream.cli.stream;

import java.util.List;

/** The commands that run the job and feed it. */
public final class StreamCommands {
  private StreamCommands() {}

  public static List<Class<?>> all() {
    return List.of(RunCommand.class, ReplayCommand.class);
  }
}
