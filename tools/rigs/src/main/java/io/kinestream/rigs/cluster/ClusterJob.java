package io.kinestream.rigs.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** A job on a {@link ProcessCluster}. */
public record ClusterJob(Processes processes, FlinkRest rest, String id) {
  /**
   * A wait gives up after this many more. A job also fails, again and again, while a TaskManager is
   * away.
   */
  private static final int MAX_FAILURES = 30;

  public JsonNode page(String path) {
    return rest.get("/jobs/" + id + path);
  }

  /**
   * Waits until a checkpoint that starts after this call is complete, and so until all tasks run.
   */
  public void awaitCheckpoint() {
    long now = System.currentTimeMillis();
    await(
        "a checkpoint",
        () -> page("/checkpoints").at("/latest/completed/trigger_timestamp").asLong() > now);
  }

  /** Waits until the job has read all that was sent, as the offsets of its group show. */
  public void awaitConsumed(KafkaConnection kafka) {
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      var ends = admin.endOffsets(List.of(kafka.topics().samples()));
      await("the job to catch up", () -> admin.lag(kafka.topics().recognitionGroup(), ends) == 0);
    }
  }

  /** How often the job has failed and restarted. */
  public int failures() {
    return page("/exceptions?maxExceptions=1000").at("/exceptionHistory/entries").size();
  }

  /** The whole size of the last checkpoint, files shared with earlier ones included. */
  public long checkpointBytes() {
    return page("/checkpoints").at("/latest/completed/state_size").asLong();
  }

  /** Stops with a savepoint, and returns its location. */
  public String stop(boolean endOfInput) {
    String request =
        rest.ask("POST", "/jobs/" + id + "/stop", Map.of("drain", endOfInput))
            .path("request-id")
            .asText();
    String path = "/savepoints/" + request;
    processes.await("a savepoint", () -> page(path).at("/status/id").asText().equals("COMPLETED"));
    JsonNode outcome = page(path).path("operation");
    if (!outcome.has("location")) {
      throw new IllegalStateException(
          "The savepoint failed: " + outcome.at("/failure-cause/stack-trace").asText());
    }
    processes.await("the job's end", () -> state().equals("FINISHED"));
    return outcome.path("location").asText();
  }

  /** The location of the last checkpoint of a job that has ended. */
  public String lastCheckpoint() {
    Processes.pause(Duration.ofSeconds(1)); // Flink caches the page.
    return page("/checkpoints").at("/latest/completed/external_path").asText();
  }

  public void cancel() {
    rest.ask("PATCH", "/jobs/" + id + "?mode=cancel", Map.of());
    processes.await("the job's end", () -> state().equals("CANCELED"));
  }

  private String state() {
    return page("/status").path("status").asText();
  }

  private void await(String what, BooleanSupplier condition) {
    int before = failures();
    processes.await(
        what,
        () -> {
          if (state().equals("FAILED") || failures() > before + MAX_FAILURES) {
            throw new IllegalStateException(
                "The job keeps failing: "
                    + page("/exceptions").at("/exceptionHistory/entries/0/stacktrace").asText());
          }
          return condition.getAsBoolean();
        });
  }
}
