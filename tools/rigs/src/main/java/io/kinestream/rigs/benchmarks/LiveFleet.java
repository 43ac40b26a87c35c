package io.kinestream.rigs.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.models.spi.Progress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Sends a fleet's packets in real time, spread evenly over a packet's duration, and times their
 * activities. A delay runs from when a packet was due, so a sender that falls behind counts against
 * the job.
 */
final class LiveFleet implements AutoCloseable {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final byte[] TIME_FIELD = "\"time_us\":".getBytes(UTF_8);

  private final SimulatedFleet fleet;
  private final PacketFormat format;
  private final int wearers;
  private final KafkaConnection kafka;
  private final PacketProducer producer;
  private final long packetNanos;
  private final int firstTimed;
  private final int packets;
  private final AtomicBoolean done = new AtomicBoolean();
  private volatile long startNanos;
  private int sent;

  LiveFleet(
      SimulatedFleet fleet,
      PacketFormat format,
      int wearers,
      KafkaConnection kafka,
      BenchmarkSize size) {
    this.fleet = fleet;
    this.format = format;
    this.wearers = wearers;
    this.kafka = kafka;
    packetNanos = fleet.workload().packetMicros() * 1000;
    firstTimed =
        fleet.workload().openingPackets() + 1 + (int) (size.warmUp().toNanos() / packetNanos);
    packets = firstTimed + (int) Math.max(1, size.measured().toNanos() / packetNanos);
    producer = new PacketProducer(kafka, format);
    // The first call encodes the whole loop of samples.
    fleet.encode(0, 0, format);
  }

  /** The packets that each wearer sends in all. */
  int packets() {
    return packets;
  }

  boolean isWarmingUp() {
    return sent < firstTimed;
  }

  boolean hasMore() {
    return sent < packets;
  }

  /** Sends every wearer's next packet, each when it is due. */
  void sendRound(Progress progress) {
    if (sent == 0) {
      startNanos = System.nanoTime();
    }
    for (int wearer = 0; wearer < wearers; wearer++) {
      long due = due(wearer, sent);
      for (long early = due - System.nanoTime(); early > 0; early = due - System.nanoTime()) {
        LockSupport.parkNanos(Math.max(early, TICK_NANOS));
      }
      producer.send(SimulatedFleet.subject(wearer), fleet.encode(wearer, sent, format));
    }
    if (++sent == packets) {
      producer.flush();
    }
    progress.advance(
        "Seconds in real time",
        sent * packetNanos / 1_000_000_000,
        packets * packetNanos / 1_000_000_000);
  }

  /** Starts a consumer, which reads until {@link Watch#finish} or {@link #close}. */
  Watch watch(boolean committedOnly, Duration limit) {
    return new Watch(committedOnly, limit);
  }

  @Override
  public void close() {
    done.set(true);
    producer.close();
  }

  private long due(int wearer, int index) {
    return startNanos + (index + 1) * packetNanos + wearer * packetNanos / wearers;
  }

  /** One consumer's view of the results. */
  final class Watch {
    final ResultAudit audit = new ResultAudit(kafka.topics(), wearers);

    private final String activities = kafka.topics().activities();
    private final Histogram micros = new Histogram(3);
    private final AtomicBoolean finishing = new AtomicBoolean();
    private final AtomicLong late = new AtomicLong();
    private final long limitMicros;
    private final CompletableFuture<Void> reading;
    private long warmUpMicros;
    private volatile int newestIndex;

    private Watch(boolean committedOnly, Duration limit) {
      limitMicros = limit.toNanos() / 1000;
      TopicReader reader =
          TopicReader.fromStart(
              kafka, committedOnly ? kafka.topics().results() : List.of(activities), committedOnly);
      reading =
          CompletableFuture.runAsync(
              () -> {
                try (reader) {
                  while (!done.get() && !finishing.get()) {
                    reader.poll(this::time);
                  }
                  if (finishing.get()) {
                    reader.readToEnd(this::time);
                  }
                }
              },
              task -> new Thread(task, "load-consumer").start());
    }

    /** The share of all the activities to be timed that have already come after the limit. */
    double lateShare() {
      return late.get() / (wearers * (packets - firstTimed) * fleet.workload().hopsPerPacket());
    }

    /** How far the newest activity is behind the packets sent, to within a packet. */
    Duration behind() {
      return Duration.ofNanos((sent - 1L - newestIndex) * packetNanos);
    }

    /** Reads to the end. The job must have committed everything. */
    DelayBenchmark.Delays finish() {
      finishing.set(true);
      reading.join();
      return new DelayBenchmark.Delays(
          micros.getValueAtPercentile(50) / 1e3,
          micros.getValueAtPercentile(99) / 1e3,
          micros.getValueAtPercentile(99.9) / 1e3,
          micros.getMaxValue() / 1e3,
          warmUpMicros / 1e3);
    }

    private void time(ConsumerRecord<byte[], byte[]> record) {
      audit.accept(record);
      if (!record.topic().equals(activities)) {
        return;
      }
      int index = (int) (timeMicros(record.value()) * 1000 / packetNanos);
      // A new stream's opening packets are held until the packet after them, whatever the load.
      int awaited = Math.max(index, fleet.workload().heldPackets());
      long delay =
          Math.max(0, System.nanoTime() - due(SimulatedFleet.wearer(record.key()), awaited)) / 1000;
      if (index > newestIndex) {
        newestIndex = index;
      }
      if (index < firstTimed) {
        warmUpMicros = Math.max(warmUpMicros, delay);
      } else {
        micros.recordValue(delay);
        if (delay >= limitMicros) {
          late.incrementAndGet();
        }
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
