package io.kinestream.models.sequence;

import io.kinestream.models.stage.Family;
import java.util.List;

/** The stages and recipes of the sequence methods. */
public final class SequenceMethods {
  private SequenceMethods() {}

  public static Family family() {
    return new Family(List.of(), List.of());
  }
}
