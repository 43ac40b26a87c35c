package io.kinestream.rigs.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A consumer that times a live fleet's activities. A delay runs from when a packet was due, so a
 * sender that falls behind counts against the job.
 */
final class DelayWatch implements AutoCloseable {
  private static final byte[] TIME_FIELD = "\"time_us\":".getBytes(UTF_8);

  private final LiveFleet live;
  private final String activities;
  private final Consumer<ConsumerRecord<byte[], byte[]>> audit;
  private final List<Span> spans = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> reading;
  private volatile boolean finishing;
  private volatile boolean closed;

  /** The delays of the activities of some rounds. */
  static final class Span {
    private final int from;
    private final int to;
    private final Histogram micros = new Histogram(3);

    private Span(int from, int to) {
      this.from = from;
      this.to = to;
    }

    synchronized long count() {
      return micros.getTotalCount();
    }

    /** The delay within which a percentage of the activities came. */
    synchronized double millisAt(double percentile) {
      return micros.getValueAtPercentile(percentile) / 1e3;
    }

    private synchronized void record(long delayMicros) {
      micros.recordValue(delayMicros);
    }
  }

  /**
   * Starts reading.
   *
   * @param audit is given every record: all results if {@code committedOnly}, or else the
   *     activities
   */
  DelayWatch(
      LiveFleet live,
      KafkaConnection kafka,
      boolean committedOnly,
      Consumer<ConsumerRecord<byte[], byte[]>> audit) {
    this.live = live;
    this.audit = audit;
    activities = kafka.topics().activities();
    TopicReader reader =
        TopicReader.fromStart(
            kafka, committedOnly ? kafka.topics().results() : List.of(activities), committedOnly);
    reading =
        CompletableFuture.runAsync(
            () -> read(reader), task -> new Thread(task, "load-consumer").start());
  }

  /** Times the activities that come from now on, of the rounds from one up to another. */
  Span time(int from, int to) {
    Span span = new Span(from, to);
    spans.add(span);
    return span;
  }

  void forget(Span span) {
    spans.remove(span);
  }

  /** Reads to the end. The job must have committed everything. */
  void finish() {
    finishing = true;
    reading.join();
  }

  @Override
  public void close() {
    closed = true;
  }

  private void read(TopicReader reader) {
    try (reader) {
      while (!closed && !finishing) {
        reader.poll(this::take);
      }
      if (finishing) {
        reader.readToEnd(this::take);
      }
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    audit.accept(record);
    if (!record.topic().equals(activities)) {
      return;
    }
    int index = (int) (timeMicros(record.value()) / live.workload().packetMicros());
    for (Span span : spans) {
      if (index >= span.from && index < span.to) {
        int wearer = SimulatedFleet.wearer(record.key());
        // A new stream's opening packets are held until the packet after them, whatever the load.
        int awaited = Math.max(index, live.roster().first(wearer) + live.workload().heldPackets());
        span.record(Math.max(0, System.nanoTime() - live.dueNanos(wearer, awaited)) / 1000);
      }
    }
  }

  /** Finds the time without parsing the result, which would take CPU from the job. */
  private static long timeMicros(byte[] json) {
    int at = 0;
    while (json[at + 1] != 't'
        || !Arrays.equals(json, at, at + TIME_FIELD.length, TIME_FIELD, 0, TIME_FIELD.length)) {
      at++;
    }
    long time = 0;
    for (at += TIME_FIELD.length; json[at] != ','; at++) {
      time = 10 * time + json[at] - '0';
    }
    return time;
  }
}
