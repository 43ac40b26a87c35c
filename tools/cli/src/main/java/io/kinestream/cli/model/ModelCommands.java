package io.kinestream.cli.model;

import java.util.List;

/** The commands that work with a model in this process. */
public final class ModelCommands {
  private ModelCommands() {}

  public static List<Class<?>> all() {
    return List.of(TrainCommand.class, RecognizeCommand.class, RecipesCommand.class);
  }
}
