package io.kinestream.rigs.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.wire.packets.PacketFormat;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Races the recognition job, the ceiling and the baseline through backlogs on one broker and
 * cluster.
 */
public final class ThroughputBenchmark implements AutoCloseable {
  /**
   * Few enough that each has a long stream in a short backlog. Fewer keys only help the baseline.
   */
  private static final int BASELINE_WEARERS = 96;

  /** The baseline's backlog is this many times shorter, so that a pass takes about as long. */
  private static final int BASELINE_SHARE = 16;

  private static final int MIN_STEADY_PACKETS = 8;

  private final BenchmarkSize size;
  private final Testbed testbed;

  /** Our job and the ceiling, on the same records. */
  public record Comparison(Throughput ours, Throughput ceiling) {}

  public ThroughputBenchmark(BenchmarkSize size) {
    this.size = size;
    testbed = new Testbed(size.parallelism());
  }

  public Comparison oursAndCeiling(SimulatedFleet fleet, PacketFormat format, int wearers) {
    // JSON is bulkier and slower, so a shorter backlog takes as much disk and time.
    int steady = steadyPackets(size.packets() / (format == PacketFormat.JSON ? 2 : 1), wearers);
    Backlog backlog = fill(fleet, format, wearers, steady);
    AtomicReference<ResultAudit> written = new AtomicReference<>();
    Throughput ours = raceOurs(backlog, fleet, wearers, steady, "heap", written::set);

    ResultAudit audit = requireNonNull(written.get());
    double perPacket =
        audit.records() / ((double) wearers * (fleet.workload().openingPackets() + steady));
    long results = (long) (perPacket * wearers * (1 + steady));
    Throughput ceiling =
        new Backlog(
                testbed,
                backlog.topics(),
                fleet.workload(),
                (long) (perPacket * wearers),
                (long) (perPacket * wearers * steady),
                perPacket)
            .race(
                new CeilingJob(perPacket, audit.meanBytes()),
                "heap",
                size.warmUp(),
                size.measured(),
                output -> {
                  long found = ResultAudit.of(output, Roster.of(wearers)).records();
                  // Each subtask may end with a fraction of a result still owed.
                  if (Math.abs(found - results) > size.parallelism() + 1) {
                    throw new IllegalStateException(
                        "The ceiling wrote " + found + " results instead of " + results + ".");
                  }
                });
    testbed.delete(backlog.topics());
    return new Comparison(ours, ceiling);
  }

  /** Our job alone, on Protobuf packets, with {@code heap} or {@code rocksdb} state. */
  public Throughput ours(SimulatedFleet fleet, int wearers, String backend) {
    int steady = steadyPackets(size.packets(), wearers);
    Backlog backlog = fill(fleet, PacketFormat.PROTOBUF, wearers, steady);
    Throughput rate = raceOurs(backlog, fleet, wearers, steady, backend, audit -> {});
    testbed.delete(backlog.topics());
    return rate;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost sample would fail the audit.
  public Throughput baseline(SimulatedFleet fleet) {
    Workload workload = fleet.workload();
    // The last two packets' windows wait for a watermark, and must fall within the untimed tail.
    int packets = Math.max(60, size.packets() / BASELINE_SHARE / BASELINE_WEARERS);
    KafkaConnection topics = testbed.freshTopics();
    // Equal partitions keep event time level. In a backlog an emptier partition would run ahead,
    // and fill the baseline's windows as live data never does.
    Properties settings = topics.clientProperties(Map.of("batch.size", "262144"));
    try (var producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int index = 0; index < packets; index++) {
        for (int wearer = 0; wearer < BASELINE_WEARERS; wearer++) {
          byte[] key = SimulatedFleet.subject(wearer).getBytes(UTF_8);
          for (byte[] sample : BaselineJob.encode(fleet.packet(wearer, index, 1))) {
            producer.send(
                new ProducerRecord<>(
                    topics.topics().samples(), wearer % testbed.partitions(), key, sample));
          }
        }
      }
    }
    int hops = workload.hopsIn(packets);
    // At the end of input, the windows that reach past the last sample fire too.
    int windows =
        (int) Math.ceil(packets * workload.hopsPerPacket() - 1e-6)
            + (int) workload.baselineWindow().dividedBy(workload.hop())
            - 1;
    Throughput rate =
        new Backlog(
                testbed,
                topics,
                workload,
                0,
                (long) hops * BASELINE_WEARERS,
                workload.hopsPerPacket())
            .race(
                BaselineJob.ofSamples(fleet),
                "heap",
                size.warmUp(),
                size.measured(),
                output ->
                    ResultAudit.of(output, Roster.of(BASELINE_WEARERS))
                        .requireActivities(wearer -> windows));
    testbed.delete(topics);
    return rate;
  }

  @Override
  public void close() {
    testbed.close();
  }

  private static int steadyPackets(int packets, int wearers) {
    return Math.max(MIN_STEADY_PACKETS, packets / wearers);
  }

  private Throughput raceOurs(
      Backlog backlog,
      SimulatedFleet fleet,
      int wearers,
      int steady,
      String backend,
      Consumer<ResultAudit> passed) {
    return backlog.race(
        MeasuredJob.ours(fleet),
        backend,
        size.warmUp(),
        size.measured(),
        output -> {
          ResultAudit audit = ResultAudit.of(output, Roster.of(wearers));
          audit.requireResultsOf(fleet, fleet.workload().openingPackets() + steady);
          passed.accept(audit);
        });
  }

  /** Each stream opens with one long packet, which takes it past the wait at a stream's start. */
  private Backlog fill(SimulatedFleet fleet, PacketFormat format, int wearers, int steady) {
    Workload workload = fleet.workload();
    int opening = workload.openingPackets();
    KafkaConnection topics = testbed.freshTopics();
    try (PacketProducer producer = new PacketProducer(topics, format)) {
      for (int wearer = 0; wearer < wearers; wearer++) {
        producer.send(fleet.packet(wearer, 0, opening));
      }
      for (int index = opening; index < opening + steady; index++) {
        for (int wearer = 0; wearer < wearers; wearer++) {
          producer.send(SimulatedFleet.subject(wearer), fleet.encode(wearer, index, format));
        }
      }
      producer.flush();
    }
    long openingResults = (long) wearers * workload.hopsIn(opening + 1);
    return new Backlog(
        testbed,
        topics,
        workload,
        openingResults,
        (long) wearers * workload.hopsIn(opening + steady) - openingResults,
        workload.hopsPerPacket());
  }
}
