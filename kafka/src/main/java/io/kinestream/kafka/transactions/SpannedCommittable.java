package io.kinestream.kafka.transactions;

import java.io.IOException;
import java.util.zip.CRC32C;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * A transaction that is ready to commit, with enough about its records to find them in the topics.
 * The brokers forget how a transaction ended, but a topic shows it for as long as it has the
 * records.
 */
final class SpannedCommittable extends KafkaCommittable {
  /**
   * What a transaction wrote.
   *
   * @param fromMillis the wall clock before its first record
   * @param toMillis the wall clock after its last
   * @param firstTopic the topic of its first record
   * @param firstChecksum the {@link #checksum} of that record's value
   */
  record Span(
      long records, long fromMillis, long toMillis, String firstTopic, long firstChecksum) {}

  final Span span;

  SpannedCommittable(KafkaCommittable plain, Span span) {
    super(
        plain.getProducerId(),
        plain.getEpoch(),
        plain.getTransactionalId(),
        plain.getProducer().orElse(null));
    this.span = span;
  }

  static long checksum(byte[] value) {
    CRC32C checksum = new CRC32C();
    checksum.update(value);
    return checksum.getValue();
  }

  /**
   * Writes the span after the connector's own bytes. Savepoints of 0.1.0 end there, and give plain
   * committables. Part of the savepoint format.
   */
  record Serializer(SimpleVersionedSerializer<KafkaCommittable> connector)
      implements SimpleVersionedSerializer<KafkaCommittable> {
    @Override
    public int getVersion() {
      return connector.getVersion();
    }

    @Override
    public byte[] serialize(KafkaCommittable committable) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(128);
      out.write(connector.serialize(committable));
      if (committable instanceof SpannedCommittable spanned) {
        out.writeLong(spanned.span.records);
        out.writeLong(spanned.span.fromMillis);
        out.writeLong(spanned.span.toMillis);
        out.writeUTF(spanned.span.firstTopic);
        out.writeLong(spanned.span.firstChecksum);
      }
      return out.getCopyOfBuffer();
    }

    @Override
    public KafkaCommittable deserialize(int version, byte[] bytes) throws IOException {
      KafkaCommittable plain = connector.deserialize(version, bytes);
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      in.skipBytes(connector.serialize(plain).length);
      return in.available() == 0
          ? plain
          : new SpannedCommittable(
              plain,
              new Span(in.readLong(), in.readLong(), in.readLong(), in.readUTF(), in.readLong()));
    }
  }
}
