package io.kinestream.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Packet;
import io.kinestream.models.Packet.Origin;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/**
 * Turns any record into a packet or a rejection, and never throws. An instance is for one thread.
 */
public final class PacketDecoder {
  /** The record header whose presence says that the stream's clock never steps back. */
  public static final String STEADY_CLOCK_HEADER = "steady-clock";

  private final PacketFormat defaultFormat;
  private final JsonPackets json = new JsonPackets();
  private final ProtobufPackets protobuf;
  private byte[] lastType = PacketFormat.PROTOBUF.contentType().getBytes(UTF_8);
  private PacketFormat lastFormat = PacketFormat.PROTOBUF;

  /**
   * Makes a decoder.
   *
   * @param defaultFormat the format of a record whose headers name none
   * @param modelWidth the values in a sample of a Protobuf packet that names no channels
   */
  public PacketDecoder(PacketFormat defaultFormat, int modelWidth) {
    this.defaultFormat = defaultFormat;
    this.protobuf = new ProtobufPackets(modelWidth);
  }

  public Arrival decode(ConsumerRecord<byte[], byte[]> record) {
    Origin origin = new Origin(record.topic(), record.partition(), record.offset());
    byte[] value = record.value();
    try {
      if (value == null) {
        throw new BadPacket("tombstone", "The record has no value.");
      }
      if (value.length > PacketLimits.MAX_BYTES) {
        throw BadPacket.pastLimit(
            "The record has "
                + value.length
                + " bytes; the limit is "
                + PacketLimits.MAX_BYTES
                + ".");
      }
      Packet packet =
          formatOf(record) == PacketFormat.JSON
              ? json.decode(value, origin)
              : protobuf.decode(value, origin);
      return new Arrival.Accepted(
          record.headers().lastHeader(STEADY_CLOCK_HEADER) == null
              ? packet
              : packet.withOrder(new Packet.Order(packet.order().first(), true)));
    } catch (BadPacket e) {
      byte[] key = record.key();
      String subject =
          key == null
              ? ""
              : new String(key, 0, Math.min(key.length, PacketLimits.MAX_NAME_CHARS), UTF_8);
      return new Rejection(
          e.reason(), e.detail(), subject, origin, value, value == null ? 0 : value.length);
    }
  }

  private PacketFormat formatOf(ConsumerRecord<byte[], byte[]> record) {
    for (Header header : record.headers()) {
      if (PacketFormat.HEADER.equalsIgnoreCase(header.key()) && header.value() != null) {
        if (!Arrays.equals(header.value(), lastType)) {
          lastType = header.value();
          lastFormat = defaultFormat.unlessNamed(new String(lastType, UTF_8));
        }
        return lastFormat;
      }
    }
    return defaultFormat;
  }
}
