package io.kinestream.local;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Waits beside jobs that serve until they are stopped, and tells of each restart. */
public final class JobWatch {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Asking for a job's last failure copies its whole graph, so it is done once a second. */
  private static final int POLLS_PER_FAILURE_CHECK = 10;

  private JobWatch() {}

  /**
   * Returns when a stop is requested.
   *
   * @param jobs the jobs, each under the subject of its sentences, such as "The summary job"
   * @param restarts hears one sentence for each restart
   * @throws IllegalStateException if a job ends, with its failure as the cause
   */
  public static void until(
      BooleanSupplier stopRequested, Map<String, LocalJob> jobs, Consumer<String> restarts) {
    Map<String, Long> toldMillis = new HashMap<>();
    for (long poll = 0; !stopRequested.getAsBoolean(); poll++) {
      for (Map.Entry<String, LocalJob> named : jobs.entrySet()) {
        LocalJob job = named.getValue();
        job.requireRunning();
        LocalJob.Failure failure = poll % POLLS_PER_FAILURE_CHECK == 0 ? job.lastFailure() : null;
        if (failure != null
            && failure.timeMillis() != toldMillis.getOrDefault(named.getKey(), 0L)) {
          toldMillis.put(named.getKey(), failure.timeMillis());
          restarts.accept(
              named.getKey() + " restarts from its last checkpoint after: " + failure.cause());
        }
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
  }
}
