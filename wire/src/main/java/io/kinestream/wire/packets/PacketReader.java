package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Turns any bytes into a packet or a rejection, and never throws. An instance is for one thread.
 */
public final class PacketReader {
  private final JsonPackets json = new JsonPackets();
  private final ProtobufPackets protobuf;

  /**
   * Makes a reader.
   *
   * @param modelWidth the values in a sample of a Protobuf packet that names no channels
   */
  public PacketReader(int modelWidth) {
    protobuf = new ProtobufPackets(modelWidth);
  }

  /**
   * Reads one packet.
   *
   * @param key stands for the subject in a rejection
   */
  public Arrival read(
      PacketFormat format, byte @Nullable [] key, byte @Nullable [] value, Packet.Origin origin) {
    try {
      if (value == null) {
        throw new BadPacket(Reason.TOMBSTONE, "The record has no value.");
      }
      if (value.length > PacketLimits.MAX_BYTES) {
        throw BadPacket.pastLimit(
            "The record has "
                + value.length
                + " bytes; the limit is "
                + PacketLimits.MAX_BYTES
                + ".");
      }
      return new Arrival.Accepted(
          format == PacketFormat.JSON
              ? json.decode(value, origin)
              : protobuf.decode(value, origin));
    } catch (BadPacket e) {
      String subject =
          key == null
              ? ""
              : new String(key, 0, Math.min(key.length, PacketLimits.MAX_NAME_CHARS), UTF_8);
      return new Rejection(
          e.reason(), e.detail(), subject, origin, value, value == null ? 0 : value.length);
    }
  }
}
