package io.kinestream.models.neural;

import io.kinestream.models.stage.Family;
import java.util.List;

/** The stages and recipes of the activity networks. */
public final class NeuralMethods {
  private NeuralMethods() {}

  public static Family family() {
    return new Family(List.of(), List.of());
  }
}
