package io.kinestream.kafka.transactions;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.connector.sink2.InitContext;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The records of expired transactions, on their way from a subtask's committer to its writer. The
 * writer puts them first in its own transaction, so they keep their order, and the checkpoint that
 * forgets the expired one is the one that commits them.
 */
final class Recoveries implements AutoCloseable {
  /** Past this the writer goes on, and the records follow when they are found. */
  private static final long PATIENCE_SECONDS = 60;

  /** Flink makes the two apart, and gives them nothing in common but their place in the job. */
  private static final Map<String, Recoveries> BY_PLACE = new ConcurrentHashMap<>();

  private final String place;
  private final Queue<Search> searches = new ConcurrentLinkedQueue<>();

  private record Search(
      CompletableFuture<List<ConsumerRecord<byte[], byte[]>>> found, long deadlineNanos) {}

  private Recoveries(String place) {
    this.place = place;
  }

  static Recoveries of(InitContext context, String sink) {
    TaskInfo task = context.getTaskInfo();
    return BY_PLACE.computeIfAbsent(
        List.of(
                context.getJobInfo().getJobId(),
                sink,
                task.getIndexOfThisSubtask(),
                task.getAttemptNumber())
            .toString(),
        Recoveries::new);
  }

  void expect(CompletableFuture<List<ConsumerRecord<byte[], byte[]>>> found) {
    searches.add(new Search(found, System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)));
  }

  /** Waits for the searches, and gives what they have found. */
  List<ConsumerRecord<byte[], byte[]>> take() throws InterruptedException, IOException {
    if (searches.isEmpty()) {
      return List.of();
    }
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (Search search = searches.peek(); search != null; search = searches.peek()) {
      try {
        records.addAll(
            search.found.get(search.deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS));
        searches.remove();
      } catch (TimeoutException stillSearching) {
        break;
      } catch (ExecutionException e) {
        throw new IOException("The records of an expired transaction cannot be read.", e);
      }
    }
    return records;
  }

  @Override
  public void close() {
    BY_PLACE.remove(place);
  }
}
