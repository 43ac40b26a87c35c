package io.kinestream.operators;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A simulated leg that walks for 12 s and then lies still. Stored results depend on every value.
 */
final class SimulatedWalk {
  private static final List<String> CHANNELS =
      List.of(
          "Right_Shank_Gy", "Left_Shank_Gy", "Right_Thigh_Ax", "Right_Thigh_Ay", "Right_Thigh_Az");
  private static final int ROWS = 11;

  private SimulatedWalk() {}

  /** Packets of 220 ms at 50 Hz, for 33 s. */
  static List<Packet> packets() {
    Random noise = new Random(1);
    List<Packet> packets = new ArrayList<>();
    for (int index = 0; index < 150; index++) {
      float[] values = new float[ROWS * CHANNELS.size()];
      for (int at = 0; at < values.length; at++) {
        double seconds = (index * ROWS + at / CHANNELS.size()) / 50.0;
        values[at] = (float) (value(at % CHANNELS.size(), seconds) + 0.003 * noise.nextGaussian());
      }
      packets.add(
          new Packet(new StreamId("walker", "a"), index * ROWS * 20_000L, 50, CHANNELS, values));
    }
    return packets;
  }

  /** In deg/s and g, at 108 steps a minute. */
  private static double value(int channel, double seconds) {
    double phase = seconds < 12 ? 2 * Math.PI * 0.9 * seconds : 0;
    return switch (channel) {
      case 0 -> 150 * StrictMath.sin(phase);
      case 1 -> -150 * StrictMath.sin(phase);
      case 2 -> 0.96 + 0.3 * StrictMath.sin(2 * phase);
      case 3 -> 0.05 * StrictMath.sin(phase);
      default -> 0.28 + 0.15 * StrictMath.sin(phase);
    };
  }
}
