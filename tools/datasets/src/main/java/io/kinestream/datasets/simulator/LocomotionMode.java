package io.kinestream.datasets.simulator;

import java.util.Locale;

/** The seven activities of the ENABL3S data set and of the simulator. */
public enum LocomotionMode {
  SITTING(0),
  LEVEL_WALKING(1),
  RAMP_ASCENT(2),
  RAMP_DESCENT(3),
  STAIR_ASCENT(4),
  STAIR_DESCENT(5),
  STANDING(6);

  private final int code;

  LocomotionMode(int code) {
    this.code = code;
  }

  /** The number in ENABL3S's Mode column. */
  public int code() {
    return code;
  }

  /** The label in recordings, such as {@code level_walking}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isGait() {
    return this != SITTING && this != STANDING;
  }
}
