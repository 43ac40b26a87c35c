package io.kinestream.operators.deploy;

import io.kinestream.models.InputException;
import io.kinestream.models.deployment.DeployedFile;
import io.kinestream.models.deployment.DeploymentStore;
import io.kinestream.models.deployment.Receipt;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches and checks models, and sends receipts, on one thread that starts with the first request.
 */
final class ModelLoader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelLoader.class);
  private static final long RETRY_MILLIS = 1000;

  /** A model, or why there is none. */
  record Outcome(DeployedFile file, @Nullable LoadedModel model, String refusal) {}

  private final DeploymentStore.Client client;
  private final String refusalOfAll;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread loader = new Thread(task, "kinestream-model-loader");
            loader.setDaemon(true);
            return loader;
          });

  /** Short, since what waits here is outside the cache's budget. */
  private final BlockingQueue<Outcome> outcomes = new ArrayBlockingQueue<>(4);

  private volatile boolean closed;

  /** {@code refusalOfAll} is empty unless the job can run no deployed model. */
  ModelLoader(DeploymentStore.Client client, String refusalOfAll) {
    this.client = client;
    this.refusalOfAll = refusalOfAll;
  }

  void load(DeployedFile file) {
    persist(() -> outcomes.put(outcomeOf(file)));
  }

  void answer(Receipt receipt) {
    persist(() -> client.answer(receipt));
  }

  /** The next finished load, if there is one within the time. */
  @Nullable Outcome poll(long waitMillis) throws InterruptedException {
    return outcomes.poll(waitMillis, TimeUnit.MILLISECONDS);
  }

  private Outcome outcomeOf(DeployedFile file) {
    if (!refusalOfAll.isEmpty()) {
      return new Outcome(file, null, refusalOfAll);
    }
    try {
      return new Outcome(
          file, LoadedModel.of(DeployedFile.check(client.fetch(file), file.id())), "");
    } catch (InputException e) {
      return new Outcome(file, null, String.valueOf(e.getMessage()));
    } catch (LinkageError | OutOfMemoryError e) {
      return new Outcome(file, null, "The model " + file.id() + " cannot be loaded here: " + e);
    }
  }

  /** Tries until the store is back. */
  private void persist(ThrowingRunnable<InterruptedException> work) {
    thread.execute(
        () -> {
          try {
            while (!closed && !succeeds(work)) {
              Thread.sleep(RETRY_MILLIS);
            }
          } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
          }
        });
  }

  private boolean succeeds(ThrowingRunnable<InterruptedException> work)
      throws InterruptedException {
    try {
      work.run();
      return true;
    } catch (RuntimeException e) {
      if (!closed) {
        LOG.warn("The deployed models cannot be reached just now.", e);
      }
      return false;
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.shutdownNow();
    try {
      if (thread.awaitTermination(30, TimeUnit.SECONDS)) {
        client.close();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
