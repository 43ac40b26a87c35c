package io.kinestream.cli.results;

import java.util.List;

/** The commands that show and summarise results. */
public final class ResultCommands {
  private ResultCommands() {}

  public static List<Class<?>> all() {
    return List.of(DashboardCommand.class, SummarizeCommand.class, TailCommand.class);
  }
}
