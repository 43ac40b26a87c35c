package io.kinestream.models.spi;

/**
 * A heel contact or a toe off.
 *
 * @param timeMicros when the foot touched or left the ground, which is before it was detected
 */
public record GaitEvent(long timeMicros, boolean heelContact, boolean left) {
  public String event() {
    return heelContact ? "heel_contact" : "toe_off";
  }

  public String side() {
    return left ? "left" : "right";
  }
}
