package io.kinestream.cli.units;

import java.util.List;

/** The offline tools of the sequence methods. */
public final class UnitsCommands {
  private UnitsCommands() {}

  public static List<Class<?>> all() {
    return List.of(UnitsCommand.class, BayesCommand.class);
  }
}
