package io.kinestream.models.spi.plan;

import java.util.Locale;

/** The places in the pipeline that a recipe fills, in the order in which they are trained. */
public enum Role {
  FRONT_END,
  SCORER,
  DECODER,
  TRANSITIONS,
  INTENT_FRONT_END,
  INTENT_SCORER;

  /** The role's name in recipes and model files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isRequired() {
    return this != INTENT_FRONT_END && this != INTENT_SCORER;
  }
}
