package io.kinestream.models.measures;

/** Whether the device was worn during a stint. The names are part of the savepoint format. */
public enum Wear {
  WORN(1),
  NOT_WORN(0),
  /**
   * The stint was counted before as worn, and has proved not to be. Its time is not counted again.
   */
  CORRECTION(-1);

  private final int sign;

  Wear(int sign) {
    this.sign = sign;
  }

  /** How its time counts towards the time worn. */
  int sign() {
    return sign;
  }
}
