package io.kinestream.kafka.deploy;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.deployment.DeploymentTable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the deployments topic on a thread of its own. */
public final class DeploymentWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DeploymentWatch.class);

  private final DeploymentTable table = new DeploymentTable();
  private final Thread thread;
  private volatile boolean closing;

  /** Returns once it has read what is there. */
  public DeploymentWatch(KafkaConnection kafka) {
    TopicReader reader = new DeploymentTopics(kafka).reader();
    reader.readToEnd(this::add);
    thread = new Thread(() -> follow(reader), "kinestream-deployments");
    thread.setDaemon(true);
    thread.start();
  }

  /** Whether a deployed model serves the subject, in place of the job's own. */
  public synchronized boolean covers(String subject) {
    return !table.all().isEmpty() && !table.modelsOf(subject).isEmpty();
  }

  private synchronized void add(ConsumerRecord<byte[], byte[]> record) {
    DeploymentRecords.deployment(record).ifPresent(table::add);
  }

  private void follow(TopicReader reader) {
    try (reader) {
      while (!closing) {
        try {
          reader.poll(this::add);
        } catch (KafkaException e) {
          LOG.warn("The deployments cannot be read just now.", e);
          LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(5));
        }
      }
    }
  }

  @Override
  public void close() {
    closing = true;
    LockSupport.unpark(thread);
  }
}
