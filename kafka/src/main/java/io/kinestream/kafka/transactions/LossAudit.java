package io.kinestream.kafka.transactions;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out whether a transaction that cannot be committed had been committed before, by looking
 * for its first record in the topic. If not, its aborted records are still there, and go to the
 * writer. It works on a thread of its own, because a committed read waits for transactions that the
 * restarting job has yet to end.
 */
final class LossAudit implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LossAudit.class);

  private final KafkaConnection kafka;
  private final List<String> topics;
  private final Recoveries recoveries;
  private final Counter recovered;
  private final Counter lost;
  private final Counter unconfirmed;
  private final List<Thread> threads = new ArrayList<>();

  LossAudit(
      KafkaConnection kafka, List<String> topics, Recoveries recoveries, MetricGroup operator) {
    this.kafka = kafka;
    this.topics = topics;
    this.recoveries = recoveries;
    MetricGroup group = operator.addGroup("kinestream");
    recovered = group.counter("recoveredRecords", new ThreadSafeSimpleCounter());
    lost = group.counter("lostRecords", new ThreadSafeSimpleCounter());
    unconfirmed = group.counter("unconfirmedTransactions", new ThreadSafeSimpleCounter());
  }

  void examine(KafkaCommittable transaction) {
    String id = transaction.getTransactionalId();
    if (transaction instanceof SpannedCommittable spanned) {
      recoveries.expect(CompletableFuture.supplyAsync(() -> judge(id, spanned.span), this::start));
    } else {
      LOG.warn(
          "UNCONFIRMED: the transaction {} cannot be committed again, and a snapshot of 0.1.0 does not say what it wrote."
              + " Nothing is lost if the job was stopped with this savepoint, or ran on after it."
              + " Otherwise give \"kinestream recover\" the time between this snapshot and the checkpoint before it.",
          id);
      unconfirmed.inc();
    }
  }

  private void start(Runnable search) {
    Thread thread = new Thread(search, "kinestream-loss-audit");
    threads.removeIf(earlier -> !earlier.isAlive());
    threads.add(thread);
    thread.setDaemon(true);
    thread.start();
  }

  /** Gives the records to write again. */
  private List<ConsumerRecord<byte[], byte[]>> judge(String id, SpannedCommittable.Span span) {
    WrittenSpan written =
        new WrittenSpan(
            Instant.ofEpochMilli(span.fromMillis()), Instant.ofEpochMilli(span.toMillis()));
    String what =
        "the transaction "
            + id
            + ", with "
            + span.records()
            + " records written from "
            + written.from()
            + " to "
            + written.to();
    String remedy =
        "kinestream recover --topic-prefix "
            + kafka.topics().prefix()
            + " --from "
            + written.from()
            + " --to "
            + written.to();
    try {
      ConsumerRecord<byte[], byte[]> first = firstRecord(written, span);
      if (first != null && isCommitted(first)) {
        LOG.info("Nothing is lost: {}, was committed before.", what);
      } else if (first != null) {
        List<ConsumerRecord<byte[], byte[]>> records = recordsBeside(first, written);
        if (records.size() == span.records()) {
          LOG.warn("RECOVERED: {}, was aborted after its checkpoint, and is written again.", what);
          recovered.inc(records.size());
          return records;
        }
        LOG.error(
            "LOST: {}, was aborted after its checkpoint, and {} records were found for it. To get back what there is: {}",
            what,
            records.size(),
            remedy);
        lost.inc(span.records());
      } else {
        LOG.warn(
            "UNCONFIRMED: {}, is not on these brokers, or is past their retention."
                + " Nothing is lost if the job was stopped with this savepoint, or ran on after it."
                + " Otherwise, on the brokers of that time: {}",
            what,
            remedy);
        unconfirmed.inc();
      }
    } catch (RuntimeException e) {
      LOG.warn("UNCONFIRMED: {}, could not be looked up. To be sure: {}", what, remedy, e);
      unconfirmed.inc();
    }
    return List.of();
  }

  private @Nullable ConsumerRecord<byte[], byte[]> firstRecord(
      WrittenSpan written, SpannedCommittable.Span span) {
    List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
    written.read(
        kafka,
        List.of(span.firstTopic()),
        false,
        record -> {
          if (SpannedCommittable.checksum(record.value()) == span.firstChecksum()) {
            found.add(record);
          }
        });
    return found.isEmpty() ? null : found.get(0);
  }

  /** Reads no further than the record, since the job's new transactions wait for the answer. */
  private boolean isCommitted(ConsumerRecord<byte[], byte[]> record) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    AtomicBoolean seen = new AtomicBoolean();
    try (TopicReader reader = new TopicReader(kafka, Map.of(partition, record.offset()), true)) {
      reader.readTo(
          Map.of(partition, record.offset() + 1),
          read -> seen.compareAndSet(false, read.offset() == record.offset()));
    }
    return seen.get();
  }

  /** A record's whole transaction. Release 0.2.0 marked none, so then they may be too many. */
  private List<ConsumerRecord<byte[], byte[]>> recordsBeside(
      ConsumerRecord<byte[], byte[]> first, WrittenSpan written) {
    Header mark = first.headers().lastHeader(SpanningWriter.MARK_HEADER);
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    written.read(
        kafka,
        topics,
        false,
        record -> {
          if (Objects.equals(mark, record.headers().lastHeader(SpanningWriter.MARK_HEADER))) {
            records.add(record);
          }
        });
    return records;
  }

  /** An audit that is cut short logs its transaction as unconfirmed. */
  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    recoveries.close();
  }
}
