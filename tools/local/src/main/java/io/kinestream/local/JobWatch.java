package io.kinestream.local;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Waits beside jobs that serve until they are stopped, and tells of each restart and loss. */
public final class JobWatch {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Asking for a job's last failure copies its whole graph, so it is done once a second. */
  private static final int POLLS_PER_FAILURE_CHECK = 10;

  private static final Map<String, String> WARNINGS =
      Map.of(
          "lostRecords",
          " lost %d records to an expired transaction. The log's line with LOST has the command that gets them back.",
          "unconfirmedTransactions",
          " cannot confirm %d of its snapshot's transactions on these brokers. See the log's line with UNCONFIRMED.",
          "refusedModels",
          " has refused a deployed model (%d refusals so far). The log's line with REFUSED says why.");

  private JobWatch() {}

  /**
   * Returns when a stop is requested.
   *
   * @param jobs the jobs, each under the subject of its sentences, such as "The summary job"
   * @param restarts hears one sentence for each restart, doubtful transaction and refused model
   * @throws IllegalStateException if a job ends, with its failure as the cause
   */
  public static void until(
      BooleanSupplier stopRequested, Map<String, LocalJob> jobs, Consumer<String> restarts) {
    Map<String, Long> toldMillis = new HashMap<>();
    Map<String, Long> toldCounts = new HashMap<>();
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
        if (poll % POLLS_PER_FAILURE_CHECK == 0) {
          WARNINGS.forEach(
              (metric, sentence) -> {
                long count = job.metric(metric);
                Long told = toldCounts.put(named.getKey() + metric, count);
                if (count > (told == null ? 0 : told)) {
                  restarts.accept(named.getKey() + sentence.formatted(count));
                }
              });
        }
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
  }
}
