package io.kinestream.kafka.transactions;

import io.kinestream.kafka.KafkaConnection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;

/**
 * The connector's committer, with three changes for a transaction that can no longer be committed.
 * A snapshot holds its last transaction and commits it again at every restore, so most of those
 * were committed long ago.
 *
 * <ul>
 *   <li>The job goes on if the brokers no longer know the producer (FLINK-39072).
 *   <li>A later transaction that is open under the same id is aborted (FLINK-40626).
 *   <li>A {@link LossAudit} finds out whether its records must be written again.
 * </ul>
 */
final class ForgivingCommitter implements Committer<KafkaCommittable> {
  private final Committer<KafkaCommittable> committer;
  private final KafkaConnection kafka;
  private final LossAudit audit;

  ForgivingCommitter(
      Committer<KafkaCommittable> committer, KafkaConnection kafka, LossAudit audit) {
    this.committer = committer;
    this.kafka = kafka;
    this.audit = audit;
  }

  @Override
  public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
      throws IOException, InterruptedException {
    List<KafkaCommittable> failed = new ArrayList<>();
    committer.commit(
        requests.stream()
            .<CommitRequest<KafkaCommittable>>map(request -> new Watched(request, failed))
            .toList());
    for (KafkaCommittable transaction : failed) {
      // Only a restored transaction has no producer.
      if (transaction.getProducer().isEmpty()) {
        abortSuccessor(transaction.getTransactionalId());
      }
      audit.examine(transaction);
    }
  }

  /**
   * The writers spare every id that the snapshot names. After scaling down none uses it again, and
   * its open transaction would hold up consumers until it expired. No writer reuses the id before a
   * checkpoint, which cannot come while this runs.
   */
  private void abortSuccessor(String id) throws IOException, InterruptedException {
    try (Admin admin = Admin.create(kafka.clientProperties(Map.of()))) {
      if (admin.describeTransactions(List.of(id)).description(id).get().state()
          == TransactionState.ONGOING) {
        admin.fenceProducers(List.of(id)).all().get();
      }
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TransactionalIdNotFoundException)) {
        throw new IOException("The transaction " + id + " cannot be looked up.", e);
      }
    }
  }

  @Override
  public void close() throws Exception {
    try (audit) {
      committer.close();
    }
  }

  private record Watched(CommitRequest<KafkaCommittable> request, List<KafkaCommittable> failed)
      implements CommitRequest<KafkaCommittable> {
    @Override
    public void signalFailedWithKnownReason(Throwable reason) {
      failed.add(request.getCommittable());
      request.signalFailedWithKnownReason(reason);
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable reason) {
      if (ExceptionUtils.findThrowable(reason, InvalidPidMappingException.class).isPresent()) {
        signalFailedWithKnownReason(reason);
      } else {
        request.signalFailedWithUnknownReason(reason);
      }
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable committable) {
      request.updateAndRetryLater(committable);
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
