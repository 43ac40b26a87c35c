package io.kinestream.kafka.replay;

import io.kinestream.models.InputException;
import io.kinestream.wire.packets.PacketFormat;
import java.time.Duration;

/**
 * How recordings are sent.
 *
 * @param speed a multiple of real time, or {@link #FLAT_OUT}
 * @param copies how many wearers send each recording
 * @param packetDuration the most time that a packet covers; a packet holds at least one sample
 * @param shiftToNow whether each recording's times are moved so that it starts when it is sent
 */
public record ReplayOptions(
    double speed, int copies, Duration packetDuration, PacketFormat format, boolean shiftToNow) {
  public static final double FLAT_OUT = Double.POSITIVE_INFINITY;

  /** One copy in real time, as JSON packets of 200 ms on the recording's own clock. */
  public static final ReplayOptions DEFAULT =
      new ReplayOptions(1, 1, Duration.ofMillis(200), PacketFormat.JSON, false);

  /** The cheapest way to get recordings through the job. */
  public static final ReplayOptions FAST =
      new ReplayOptions(FLAT_OUT, 1, Duration.ofMillis(500), PacketFormat.PROTOBUF, false);

  public ReplayOptions {
    if (!(speed > 0)) {
      throw new InputException("The speed must be a number above 0, or max.");
    }
    if (copies < 1 || copies > 1_000_000) {
      throw new InputException("The copies must number from 1 to 1000000, not " + copies + ".");
    }
    if (packetDuration.isNegative() || packetDuration.isZero()) {
      throw new InputException("A packet must cover more than 0 ms.");
    }
  }

  public ReplayOptions withSpeed(double multiple) {
    return new ReplayOptions(multiple, copies, packetDuration, format, shiftToNow);
  }

  public ReplayOptions withCopies(int count) {
    return new ReplayOptions(speed, count, packetDuration, format, shiftToNow);
  }

  public ReplayOptions withPacketDuration(Duration duration) {
    return new ReplayOptions(speed, copies, duration, format, shiftToNow);
  }

  public ReplayOptions withFormat(PacketFormat packetFormat) {
    return new ReplayOptions(speed, copies, packetDuration, packetFormat, shiftToNow);
  }

  public ReplayOptions shiftedToNow() {
    return new ReplayOptions(speed, copies, packetDuration, format, true);
  }
}
