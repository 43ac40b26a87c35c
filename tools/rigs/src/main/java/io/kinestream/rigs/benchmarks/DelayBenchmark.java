package io.kinestream.rigs.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.local.LocalJob;
import io.kinestream.models.spi.Progress;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Holds a fleet in real time, with the broker, the load and two consumers in this process. A delay
 * runs from when a packet was due to be sent, so a sender that falls behind counts against us.
 */
public final class DelayBenchmark implements AutoCloseable {
  private static final long TICK_NANOS = TimeUnit.MICROSECONDS.toNanos(500);
  private static final byte[] TIME_FIELD = "\"time_us\":".getBytes(UTF_8);

  /** Five minutes of a large fleet would otherwise take over ten gigabytes of disk. */
  private static final Map<String, String> SHORT_RETENTION =
      Map.of(
          "log.segment.bytes", String.valueOf(64 << 20),
          "log.retention.bytes", String.valueOf(512 << 20),
          "log.retention.check.interval.ms", "2000");

  private final Testbed testbed;

  /**
   * Milliseconds from a packet's scheduled send to its activities at a consumer.
   *
   * @param warmUpMaxMs the most in the warm-up, which the others leave out
   */
  public record Delays(
      double p50Ms, double p99Ms, double p999Ms, double maxMs, double warmUpMaxMs) {}

  /**
   * What a run measured.
   *
   * @param coresUsed the whole process's CPU time for each second
   */
  public record Outcome(
      Delays uncommitted, Delays committed, double coresUsed, Map<String, Double> coresByRole) {}

  /** When each packet is due. The wearers' packets are spread evenly over a packet's duration. */
  private record Schedule(
      long startNanos, long packetNanos, int wearers, int firstTimed, int packets) {
    long due(int wearer, int index) {
      return startNanos + (index + 1) * packetNanos + wearer * packetNanos / wearers;
    }
  }

  public DelayBenchmark(int parallelism) {
    testbed = new Testbed(parallelism, SHORT_RETENTION);
  }

  public Outcome run(
      SimulatedFleet fleet,
      PacketFormat format,
      int wearers,
      BenchmarkSize size,
      Progress progress) {
    KafkaConnection kafka = testbed.freshTopics();
    LocalJob job = testbed.start(MeasuredJob.ours(fleet), kafka, kafka, "heap");
    AtomicBoolean done = new AtomicBoolean();
    try (PacketProducer producer = new PacketProducer(kafka, format)) {
      job.awaitReady();
      fleet.encode(0, 0, format);
      long packetNanos = fleet.workload().packetMicros() * 1000;
      int firstTimed =
          fleet.workload().openingPackets() + 1 + (int) (size.warmUp().toNanos() / packetNanos);
      TopicReader eager = TopicReader.fromStart(kafka, List.of(kafka.topics().activities()), false);
      TopicReader careful = TopicReader.fromStart(kafka, kafka.topics().results(), true);
      Schedule schedule =
          new Schedule(
              System.nanoTime(),
              packetNanos,
              wearers,
              firstTimed,
              firstTimed + (int) Math.max(1, size.measured().toNanos() / packetNanos));
      ResultAudit seen = new ResultAudit(kafka.topics(), wearers);
      ResultAudit committed = new ResultAudit(kafka.topics(), wearers);
      CompletableFuture<Delays> first = watch(eager, kafka, schedule, seen, done);
      CompletableFuture<Delays> second = watch(careful, kafka, schedule, committed, done);

      Sender sender =
          (from, to) -> {
            for (int index = from; index < to; index++) {
              send(fleet, format, producer, schedule, index);
              job.requireRunning();
              progress.advance(
                  "Seconds in real time",
                  index * packetNanos / 1_000_000_000,
                  schedule.packets * packetNanos / 1_000_000_000);
            }
          };
      sender.send(0, firstTimed);
      CpuTimes before = CpuTimes.now();
      long start = System.nanoTime();
      sender.send(firstTimed, schedule.packets);
      double nanos = (double) (System.nanoTime() - start);
      Map<String, Double> cores = new LinkedHashMap<>();
      CpuTimes.now().since(before).forEach((role, used) -> cores.put(role, used / nanos));

      producer.flush();
      testbed.finish(job, kafka, kafka);
      done.set(true);
      Outcome outcome =
          new Outcome(
              first.join(),
              second.join(),
              cores.values().stream().mapToDouble(share -> share).sum(),
              cores);
      seen.requireActivities(schedule.packets * fleet.workload().hopsPerPacket());
      committed.requireResultsOf(fleet, schedule.packets);
      return outcome;
    } finally {
      done.set(true);
      job.cancel();
      testbed.delete(kafka);
    }
  }

  @Override
  public void close() {
    testbed.close();
  }

  private interface Sender {
    void send(int fromIndex, int toIndex);
  }

  private static void send(
      SimulatedFleet fleet,
      PacketFormat format,
      PacketProducer producer,
      Schedule schedule,
      int index) {
    for (int wearer = 0; wearer < schedule.wearers; wearer++) {
      long due = schedule.due(wearer, index);
      for (long early = due - System.nanoTime(); early > 0; early = due - System.nanoTime()) {
        LockSupport.parkNanos(Math.max(early, TICK_NANOS));
      }
      producer.send(SimulatedFleet.subject(wearer), fleet.encode(wearer, index, format));
    }
  }

  private static CompletableFuture<Delays> watch(
      TopicReader reader,
      KafkaConnection kafka,
      Schedule schedule,
      ResultAudit audit,
      AtomicBoolean done) {
    String activities = kafka.topics().activities();
    Histogram micros = new Histogram(3);
    Histogram warmUpMicros = new Histogram(3);
    Consumer<ConsumerRecord<byte[], byte[]>> timer =
        audit.andThen(
            record -> {
              int index = (int) (timeMicros(record.value()) * 1000 / schedule.packetNanos);
              if (record.topic().equals(activities)) {
                (index >= schedule.firstTimed ? micros : warmUpMicros)
                    .recordValue(
                        (System.nanoTime()
                                - schedule.due(SimulatedFleet.wearer(record.key()), index))
                            / 1000);
              }
            });
    return CompletableFuture.supplyAsync(
        () -> {
          try (reader) {
            while (!done.get()) {
              reader.poll(timer);
            }
            reader.readToEnd(timer);
          }
          return new Delays(
              micros.getValueAtPercentile(50) / 1e3,
              micros.getValueAtPercentile(99) / 1e3,
              micros.getValueAtPercentile(99.9) / 1e3,
              micros.getMaxValue() / 1e3,
              warmUpMicros.getMaxValue() / 1e3);
        },
        task -> new Thread(task, "load-consumer").start());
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
