package io.kinestream.rigs.trials;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.replay.Replay;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Groups of new subjects that arrive at a steady pace, send a clip in real time, and leave. */
public final class ArrivingSubjects implements AutoCloseable {
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final ExecutorService senders = Executors.newCachedThreadPool();
  private final List<CompletableFuture<?>> groups = new CopyOnWriteArrayList<>();
  private final int groupSize;

  @SuppressWarnings("FutureReturnValueIgnored") // Each group keeps its own failure.
  public ArrivingSubjects(KafkaConnection kafka, List<Clip> clips, int groupSize, Duration pace) {
    this.groupSize = groupSize;
    ReplayOptions options = ReplayOptions.DEFAULT.withCopies(groupSize).shiftedToNow();
    clock.scheduleAtFixedRate(
        () -> {
          Recording clip =
              clips.get(groups.size() % clips.size()).wornBy("wearer-" + groups.size());
          groups.add(
              CompletableFuture.runAsync(
                  () -> new Replay(kafka, options).send(List.of(clip), Progress.SILENT), senders));
        },
        0,
        pace.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  /** How many have arrived so far. */
  public int subjects() {
    return groups.size() * groupSize;
  }

  /** Lets nobody else in, and waits until everyone has left. */
  @Override
  public void close() {
    CompletableFuture.runAsync(clock::shutdown, clock).join();
    senders.shutdown();
    groups.forEach(CompletableFuture::join);
  }
}
