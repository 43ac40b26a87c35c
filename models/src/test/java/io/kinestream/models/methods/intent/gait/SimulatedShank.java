package io.kinestream.models.methods.intent.gait;

/** A simulated shank that takes one stride a second. */
public final class SimulatedShank {
  /** When in a stride the peaks of heel contact and toe off come. */
  static final double HEEL_CONTACT = 0.06;

  static final double TOE_OFF = 0.54;

  private static final double[] TIMES = {-0.2, HEEL_CONTACT, 0.25, TOE_OFF, 0.8, 1 + HEEL_CONTACT};
  private static final double[] SPEEDS = {-1, 0.4, 0.15, 0.6, -1, 0.4};

  private SimulatedShank() {}

  /** Half cosines from each turning point to the next. */
  public static double velocity(double seconds) {
    double time = seconds % 1;
    int from = 0;
    while (TIMES[from + 1] <= time) {
      from++;
    }
    double share =
        (1 - Math.cos(Math.PI * (time - TIMES[from]) / (TIMES[from + 1] - TIMES[from]))) / 2;
    return SPEEDS[from] + share * (SPEEDS[from + 1] - SPEEDS[from]);
  }
}
