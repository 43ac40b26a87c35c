package io.kinestream.kafka.summary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.wire.packets.PacketLimits;
import io.kinestream.wire.packets.Rejection;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record of a result topic, as it came.
 *
 * @param value null for a tombstone
 */
public record ResultRecord(Packet.Origin origin, String key, byte @Nullable [] value) {
  public static ResultRecord of(ConsumerRecord<byte[], byte[]> record) {
    byte[] key = record.key();
    return new ResultRecord(
        new Packet.Origin(record.topic(), record.partition(), record.offset()),
        key == null
            ? ""
            : new String(key, 0, Math.min(key.length, 4 * PacketLimits.MAX_NAME_CHARS), UTF_8),
        record.value());
  }

  /** This record as it goes to the rejected topic. */
  public Rejection rejection(Reason cause, String detail) {
    return new Rejection(cause, detail, key, origin, value, value == null ? 0 : value.length);
  }
}
