package io.kinestream.models.intent;

import io.kinestream.models.stage.Family;
import java.util.List;

/** The stages and recipes of next-step intent. */
public final class IntentMethods {
  private IntentMethods() {}

  public static Family family() {
    return new Family(List.of(), List.of());
  }
}
