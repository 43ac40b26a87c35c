package io.kinestream.cli.evaluation;

import java.util.List;

/** The commands that measure methods. */
public final class EvaluationCommands {
  private EvaluationCommands() {}

  public static List<Class<?>> all() {
    return List.of(EvaluateCommand.class);
  }
}
