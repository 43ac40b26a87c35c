package io.kinestream.gateway.formats;

import io.kinestream.models.Packet;
import io.kinestream.wire.packets.PacketFormat;
import java.util.List;

/**
 * What one request or message holds.
 *
 * @param advice what the device's user must change, or empty
 */
public record Upload(List<Encoded> packets, String advice) {
  public static final int MAX_PACKETS = 10_000;

  /** The job takes seconds over this much, during which other wearers wait. */
  private static final double MAX_SECONDS = 24 * 3600;

  private static final long LEAST_PACKET_BYTES = 1024;
  private static final long BYTES_A_NAME = 1024;
  private static final long LEAST_BYTES_A_VALUE = 7;
  private static final long LEAST_BYTES_A_SECOND = 1024;

  public Upload {
    if (packets.stream().mapToDouble(Encoded::seconds).sum() > MAX_SECONDS) {
      throw Refused.tooLarge("The body holds more than 24 hours of samples.");
    }
  }

  /** A packet, and the bytes that stand for it in Kafka. */
  public record Encoded(Packet packet, PacketFormat format, byte[] bytes) {
    double seconds() {
      return packet.rows() / packet.rateHz();
    }

    /** Its bytes, or if it is terse, those of a usual packet that gives the job as much to do. */
    public long weight() {
      long byContent =
          Math.max(
              LEAST_BYTES_A_VALUE * packet.values().length,
              (long) (LEAST_BYTES_A_SECOND * seconds()));
      return Math.max(bytes.length, byContent);
    }
  }

  /** Packets that the gateway made itself. */
  static Upload of(List<Packet> packets, String advice) {
    for (Packet packet : packets) {
      ServedModel.checkClock(packet)
          .ifPresent(
              refusal -> {
                throw new Refused(
                    refusal.cause(), "The samples' times are unusable: " + refusal.detail());
              });
    }
    return new Upload(
        packets.stream()
            .map(packet -> new Encoded(packet, PacketFormat.JSON, PacketFormat.JSON.encode(packet)))
            .toList(),
        advice);
  }

  public long weight() {
    return packets.stream().mapToLong(Encoded::weight).sum();
  }

  /** The weight, with the handling of small packets and the matching of each new list of names. */
  public long work() {
    long names =
        packets.stream()
            .map(each -> each.packet.channels())
            .distinct()
            .skip(1)
            .mapToLong(List::size)
            .sum();
    return BYTES_A_NAME * names
        + packets.stream().mapToLong(each -> Math.max(LEAST_PACKET_BYTES, each.weight())).sum();
  }

  /** The samples in all the packets. */
  public long samples() {
    return packets.stream().mapToLong(encoded -> encoded.packet.rows()).sum();
  }

  static void requireRoom(int packets) {
    if (packets >= MAX_PACKETS) {
      throw Refused.tooLarge("The body holds more than " + MAX_PACKETS + " packets.");
    }
  }
}
