package io.kinestream.kafka.transactions;

import io.kinestream.kafka.KafkaConnection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out whether a transaction that cannot be committed had been committed before, by looking
 * for its first record in the topic. It works on a thread of its own, because a committed read
 * waits for transactions that the restarting job has yet to end.
 */
final class LossAudit implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LossAudit.class);

  private final KafkaConnection kafka;
  private final Counter lost;
  private final Counter unconfirmed;
  private final List<Thread> threads = new ArrayList<>();

  LossAudit(KafkaConnection kafka, MetricGroup operator) {
    this.kafka = kafka;
    MetricGroup group = operator.addGroup("kinestream");
    lost = group.counter("lostRecords", new ThreadSafeSimpleCounter());
    unconfirmed = group.counter("unconfirmedTransactions", new ThreadSafeSimpleCounter());
  }

  void examine(KafkaCommittable transaction) {
    String id = transaction.getTransactionalId();
    if (transaction instanceof SpannedCommittable spanned) {
      Thread thread = new Thread(() -> judge(id, spanned.span), "kinestream-loss-audit");
      threads.removeIf(earlier -> !earlier.isAlive());
      threads.add(thread);
      thread.setDaemon(true);
      thread.start();
    } else {
      LOG.warn(
          "UNCONFIRMED: the transaction {} cannot be committed again, and a snapshot of 0.1.0 does not say what it wrote."
              + " Nothing is lost if the job was stopped with this savepoint, or ran on after it."
              + " Otherwise give \"kinestream recover\" the time between this snapshot and the checkpoint before it.",
          id);
      unconfirmed.inc();
    }
  }

  private void judge(String id, SpannedCommittable.Span span) {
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
      if (holdsFirstRecord(written, span, true)) {
        LOG.info("Nothing is lost: {}, was committed before.", what);
      } else if (holdsFirstRecord(written, span, false)) {
        LOG.error("LOST: {}, was aborted after its checkpoint. To get them back: {}", what, remedy);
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
  }

  private boolean holdsFirstRecord(
      WrittenSpan written, SpannedCommittable.Span span, boolean committedOnly) {
    AtomicBoolean found = new AtomicBoolean();
    written.read(
        kafka,
        List.of(span.firstTopic()),
        committedOnly,
        record -> {
          if (SpannedCommittable.checksum(record.value()) == span.firstChecksum()) {
            found.set(true);
          }
        });
    return found.get();
  }

  /** An audit that is cut short logs its transaction as unconfirmed. */
  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
  }
}
