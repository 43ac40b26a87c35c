package io.kinestream.kafka.transactions;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The connector's writer, which also notes the span of each transaction. */
final class SpanningWriter<T>
    implements PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> {
  private final PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer;
  private final KafkaSinks.Encoder<T> encoder;
  private long records;
  private long fromMillis;
  private String firstTopic = "";
  private long firstChecksum;

  SpanningWriter(
      PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer,
      KafkaSinks.Encoder<T> encoder) {
    this.writer = writer;
    this.encoder = encoder;
  }

  @Override
  public void write(T value, Context context) throws IOException, InterruptedException {
    if (records++ == 0) {
      ProducerRecord<byte[], byte[]> first = encoder.encode(value);
      fromMillis = System.currentTimeMillis();
      firstTopic = first.topic();
      firstChecksum = SpannedCommittable.checksum(first.value());
    }
    writer.write(value, context);
  }

  @Override
  public void flush(boolean endOfInput) throws IOException, InterruptedException {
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
    writer.close();
  }
}
