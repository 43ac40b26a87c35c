package io.kinestream.rigs.live;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.LocalJob;
import io.kinestream.models.spi.Progress;
import io.kinestream.rigs.benchmarks.BaselineJob;
import io.kinestream.rigs.benchmarks.CpuTimes;
import io.kinestream.rigs.benchmarks.MeasuredJob;
import io.kinestream.rigs.benchmarks.ResultAudit;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import io.kinestream.rigs.benchmarks.Testbed;
import io.kinestream.wire.packets.PacketFormat;
import java.time.Duration;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/**
 * Tries whether a job holds fleets in real time, with the broker, the load and a consumer in this
 * process. One job runs through all the trials while wearers join and leave, as a fleet's would. A
 * new job for each trial would measure the JVM's compiler, which starts much of its work again.
 */
public final class CapacityBenchmark implements AutoCloseable {
  /** A fleet is held if 99% of its activities come sooner than this. */
  public static final Duration LIMIT = Duration.ofMillis(100);

  /** After the timed rounds, the load goes on for this long while their last activities come. */
  private static final Duration LAST_RESULTS = Duration.ofSeconds(1);

  private static final Duration SETTLING = Duration.ofSeconds(3);
  private static final Duration STUCK = Duration.ofMinutes(2);

  private final Testbed testbed;
  private final KafkaConnection kafka;
  private final LocalJob job;
  private final LiveFleet live;
  private final DelayWatch watch;
  private final ObjIntConsumer<ResultAudit> check;
  private final Progress progress;

  /**
   * What a trial showed.
   *
   * @param missing the timed activities that had not come a second after their last round. The
   *     delays leave them out
   */
  public record Trial(
      int wearers, double p50Ms, double p99Ms, long missing, Map<String, Double> coresByRole) {
    public boolean isHeld() {
      return missing == 0 && p99Ms < LIMIT.toMillis();
    }
  }

  private CapacityBenchmark(
      MeasuredJob contender,
      SimulatedFleet fleet,
      PacketFormat format,
      int parallelism,
      ObjIntConsumer<ResultAudit> check,
      Progress progress) {
    this.check = check;
    this.progress = progress;
    testbed = new Testbed(parallelism);
    try {
      kafka = testbed.freshLiveTopics();
      job = testbed.start(contender, kafka, kafka, "heap");
      job.awaitReady();
      live = new LiveFleet(fleet, format, kafka);
      watch = new DelayWatch(live, kafka, false, record -> {});
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  /** Starts the job that {@code run} starts. */
  public static CapacityBenchmark ours(
      SimulatedFleet fleet, PacketFormat format, int parallelism, Progress progress) {
    return new CapacityBenchmark(
        MeasuredJob.ours(fleet),
        fleet,
        format,
        parallelism,
        (audit, rounds) -> audit.requireResultsOf(fleet, rounds),
        progress);
  }

  /** Starts the hand-written job, on the same packets as JSON. */
  public static CapacityBenchmark baseline(
      SimulatedFleet fleet, int parallelism, Progress progress) {
    return new CapacityBenchmark(
        BaselineJob.ofPackets(fleet),
        fleet,
        PacketFormat.JSON,
        parallelism,
        (audit, rounds) -> audit.requireActivities(fleet.workload(), rounds),
        progress);
  }

  /** Holds a fleet without timing it, for some time after its new streams have opened. */
  public void warmUp(int wearers, Duration time) {
    clearBacklog();
    live.resize(wearers);
    send(live.workload().openingPackets() + live.roundsIn(time), "Seconds of warm-up");
  }

  /** Times a fleet, once it has settled. */
  public Trial trial(int wearers, Duration measured) {
    warmUp(wearers, SETTLING);
    int from = live.rounds();
    int to = from + live.roundsIn(measured);
    long expected = live.activities(from, to);
    DelayWatch.Span span = watch.time(from, to);
    CpuTimes before = CpuTimes.now();
    send(to - from + live.roundsIn(LAST_RESULTS), "Seconds in real time");
    watch.forget(span);
    return new Trial(
        wearers,
        span.millisAt(50),
        span.millisAt(99),
        expected - span.count(),
        CpuTimes.now().coresSince(before));
  }

  /** Stops the job, and checks the committed results of everyone who has sent. */
  public void finish() {
    live.flush();
    watch.close();
    testbed.finish(job, kafka, kafka);
    check.accept(ResultAudit.of(kafka, live.roster()), live.rounds());
  }

  @Override
  public void close() {
    try (testbed;
        live;
        watch) {
      job.cancel();
    }
  }

  /** Lets the fleet rest until the job has answered it, so that no trial inherits a backlog. */
  private void clearBacklog() {
    long sent = live.activities(0, live.rounds());
    long deadline = System.nanoTime() + STUCK.toNanos();
    job.await(() -> job.metric(MeasuredJob.PROGRESS) >= sent || System.nanoTime() > deadline);
    long answered = job.metric(MeasuredJob.PROGRESS);
    if (answered < sent) {
      throw new IllegalStateException(
          "The job stopped after " + answered + " of " + sent + " activities.");
    }
    live.resume();
  }

  private void send(int rounds, String task) {
    live.send(rounds, job::requireRunning, task, progress);
  }
}
