package io.kinestream.rigs.benchmarks;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.LocalJob;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Records that wait in a topic, through which jobs race. A pass is timed from a tenth of the way to
 * 95%, which leaves out the job's start and its tail.
 *
 * @param openingResults the results of the streams' opening packets, which are not timed
 * @param steadyResults the results after those
 * @param resultsPerPacket turns a count of results into packets
 */
record Backlog(
    Testbed testbed,
    KafkaConnection topics,
    Workload workload,
    long openingResults,
    long steadyResults,
    double resultsPerPacket) {
  private static final Duration STUCK = Duration.ofMinutes(2);

  private record Mark(long results, long nanos, CpuTimes cpu) {}

  private record Pass(long results, long nanos, Map<String, Long> cpuNanos, long checkpointBytes) {}

  /**
   * Runs a job over the backlog again and again, first to warm up and then to be timed.
   *
   * @param audit checks the topics of each pass
   */
  Throughput race(
      MeasuredJob contender,
      String backend,
      Duration warmUp,
      Duration measured,
      Consumer<KafkaConnection> audit) {
    for (long start = System.nanoTime(); System.nanoTime() - start < warmUp.toNanos(); ) {
      pass(contender, backend, audit);
    }
    long results = 0;
    long nanos = 0;
    long checkpointBytes;
    Map<String, Double> cpuMicros = new LinkedHashMap<>();
    do {
      Pass pass = pass(contender, backend, audit);
      results += pass.results;
      nanos += pass.nanos;
      checkpointBytes = pass.checkpointBytes;
      pass.cpuNanos.forEach((role, used) -> cpuMicros.merge(role, used / 1e3, Double::sum));
    } while (nanos < measured.toNanos());
    double packets = results / resultsPerPacket;
    cpuMicros.replaceAll((role, micros) -> micros / packets);
    double total = cpuMicros.values().stream().mapToDouble(micros -> micros).sum();
    return new Throughput(
        packets * workload.rows() * 1e9 / nanos, total, cpuMicros, nanos / 1e9, checkpointBytes);
  }

  private Pass pass(MeasuredJob contender, String backend, Consumer<KafkaConnection> audit) {
    KafkaConnection output = testbed.freshTopics();
    Mark submitted = new Mark(0, System.nanoTime(), CpuTimes.now());
    LocalJob job = testbed.start(contender, topics, output, backend);
    try {
      long last = openingResults + steadyResults * 95 / 100;
      Mark from = awaitResults(job, openingResults + steadyResults / 10);
      Mark to = awaitResults(job, last);
      if (from.results >= last) {
        // The backlog was gone between two looks, so all that is known is the time of the whole
        // pass.
        from = submitted;
      }
      job.checkpoint();
      long checkpointBytes = job.metric("lastCheckpointFullSize");
      testbed.finish(job, topics, output);
      audit.accept(output);
      return new Pass(
          to.results - from.results,
          to.nanos - from.nanos,
          to.cpu.since(from.cpu),
          checkpointBytes);
    } finally {
      job.cancel();
      testbed.delete(output);
    }
  }

  private static Mark awaitResults(LocalJob job, long wanted) {
    long reached = 0;
    long movedAt = System.nanoTime();
    while (reached < wanted) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      job.requireRunning();
      long now = job.metric(MeasuredJob.PROGRESS);
      if (now > reached) {
        reached = now;
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > STUCK.toNanos()) {
        throw new IllegalStateException(
            "The job stopped after " + reached + " of " + wanted + " results.");
      }
    }
    return new Mark(reached, movedAt, CpuTimes.now());
  }
}
