package io.kinestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Packet;
import io.kinestream.models.Packet.Origin;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.packets.PacketReader;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Reads the records of the samples topic as their headers say. An instance is for one thread. */
public final class PacketDecoder {
  /** The record header whose presence says that the stream's clock never steps back. */
  public static final String STEADY_CLOCK_HEADER = "steady-clock";

  private final PacketFormat defaultFormat;
  private final PacketReader reader;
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
    reader = new PacketReader(modelWidth);
  }

  public Arrival decode(ConsumerRecord<byte[], byte[]> record) {
    Origin origin = new Origin(record.topic(), record.partition(), record.offset());
    Arrival arrival = reader.read(formatOf(record), record.key(), record.value(), origin);
    if (arrival instanceof Arrival.Accepted accepted
        && record.headers().lastHeader(STEADY_CLOCK_HEADER) != null) {
      Packet packet = accepted.packet();
      return new Arrival.Accepted(packet.withOrder(new Packet.Order(packet.order().first(), true)));
    }
    return arrival;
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
