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

  /** A packet, and the bytes that stand for it in Kafka. */
  public record Encoded(Packet packet, PacketFormat format, byte[] bytes) {}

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
