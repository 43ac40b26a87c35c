package io.kinestream.system.releases;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.wire.packets.PacketFormat;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Simulated packets of a second each, as JSON, from which a release's fixtures are made. */
final class Traffic {
  /** The start of a minute of the calendar. */
  static final long MINUTE_MICROS = 1_700_000_040_000_000L;

  private static final List<String> CHANNELS =
      List.of(
          "Right_Shank_Gy", "Left_Shank_Gy", "Right_Thigh_Ax", "Right_Thigh_Ay", "Right_Thigh_Az");
  private static final int RATE_HZ = 50;
  private static final int VALUES = RATE_HZ * CHANNELS.size();

  private Traffic() {}

  /** Circuit after circuit, from some seconds before {@link #MINUTE_MICROS}. */
  static List<String> walking(String subject, int seconds, int beforeTheMinute) {
    FloatBuffer values = FloatBuffer.allocate(seconds * VALUES);
    new Simulator(1, CHANNELS, RATE_HZ)
        .lasting(1, seconds)
        .read(packet -> values.put(packet.values()));
    return packets(subject, MINUTE_MICROS - beforeTheMinute * 1_000_000L, values.array());
  }

  /** A device that lies on a table. */
  static List<String> motionless(String subject, int seconds) {
    double[] atRest = {0, 0, -0.1, 0.06, 0.995};
    Random noise = new Random(1);
    float[] values = new float[seconds * VALUES];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) (atRest[at % atRest.length] + 0.003 * noise.nextGaussian());
    }
    return packets(subject, MINUTE_MICROS, values);
  }

  /** The values are rounded to keep the stored files small. */
  private static List<String> packets(String subject, long startMicros, float[] values) {
    IntStream.range(0, values.length)
        .forEach(at -> values[at] = Math.round(1e3 * values[at]) / 1e3f);
    Packet whole = new Packet(new StreamId(subject, "a"), startMicros, RATE_HZ, CHANNELS, values);
    List<String> packets = new ArrayList<>();
    for (int row = 0; row < whole.rows(); row += RATE_HZ) {
      packets.add(new String(PacketFormat.JSON.encode(whole.slice(row, row + RATE_HZ)), UTF_8));
    }
    return packets;
  }
}
