package io.kinestream.kafka.transactions;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * The connector's writer, which also notes the span of each transaction, marks its records, and
 * writes again those of one that has expired.
 */
final class SpanningWriter<T>
    implements PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> {
  /** The header that a transaction's records share. */
  static final String MARK_HEADER = "txn";

  /** For records that no element of the stream stands behind. */
  private static final Context NO_ELEMENT =
      new Context() {
        @Override
        public long currentWatermark() {
          return Long.MIN_VALUE;
        }

        @Override
        public @Nullable Long timestamp() {
          return null;
        }
      };

  private final PrecommittingStatefulSinkWriter<
          ProducerRecord<byte[], byte[]>, KafkaWriterState, KafkaCommittable>
      writer;
  private final KafkaSinks.Encoder<T> encoder;
  private final Recoveries recoveries;
  private long records;
  private long fromMillis;
  private String firstTopic = "";
  private long firstChecksum;
  private Header mark = newMark();

  SpanningWriter(
      PrecommittingStatefulSinkWriter<
              ProducerRecord<byte[], byte[]>, KafkaWriterState, KafkaCommittable>
          writer,
      KafkaSinks.Encoder<T> encoder,
      Recoveries recoveries) {
    this.writer = writer;
    this.encoder = encoder;
    this.recoveries = recoveries;
  }

  private static Header newMark() {
    byte[] mark = new byte[Integer.BYTES];
    ThreadLocalRandom.current().nextBytes(mark);
    return new RecordHeader(MARK_HEADER, mark);
  }

  @Override
  public void write(T value, Context context) throws IOException, InterruptedException {
    recover();
    send(encoder.encode(value));
  }

  private void recover() throws IOException, InterruptedException {
    for (ConsumerRecord<byte[], byte[]> lost : recoveries.take()) {
      send(
          new ProducerRecord<>(
              lost.topic(),
              lost.partition(),
              lost.key(),
              lost.value(),
              lost.headers().remove(MARK_HEADER)));
    }
  }

  private void send(ProducerRecord<byte[], byte[]> record)
      throws IOException, InterruptedException {
    if (records++ == 0) {
      fromMillis = System.currentTimeMillis();
      firstTopic = record.topic();
      firstChecksum = SpannedCommittable.checksum(record.value());
      mark = newMark();
    }
    record.headers().add(mark);
    writer.write(record, NO_ELEMENT);
  }

  @Override
  public void flush(boolean endOfInput) throws IOException, InterruptedException {
    recover();
    writer.flush(endOfInput);
  }

  @Override
  public Collection<KafkaCommittable> prepareCommit() throws IOException, InterruptedException {
    var span =
        new SpannedCommittable.Span(
            records, fromMillis, System.currentTimeMillis(), firstTopic, firstChecksum);
    records = 0;
    return writer.prepareCommit().stream()
        .<KafkaCommittable>map(plain -> new SpannedCommittable(plain, span))
        .toList();
  }

  @Override
  public List<KafkaWriterState> snapshotState(long checkpointId) throws IOException {
    return writer.snapshotState(checkpointId);
  }

  @Override
  public void close() throws Exception {
    try (recoveries) {
      writer.close();
    }
  }
}
