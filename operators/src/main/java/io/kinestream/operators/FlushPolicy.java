package io.kinestream.operators;

import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.io.network.partition.consumer.InputGate;
import org.apache.flink.runtime.metrics.TimerGauge;

/**
 * Says when a batch that is not full goes on: a short delay after the one before it, so that a
 * window which comes alone does not wait. While the task is busy or behind, the delay is longer,
 * since fewer and larger calls and Kafka requests cost less.
 */
final class FlushPolicy {
  private static final int DELAYS_IN_A_BACKLOG = 3;
  private static final int DELAYS_WHEN_BUSY = 2;

  private final Environment task;
  private final long delayMillis;
  private final BusyShare busy;
  private long flushedMillis;

  FlushPolicy(Environment task, long delayMillis, long nowMillis) {
    this.task = task;
    this.delayMillis = delayMillis;
    TimerGauge idle = task.getMetricGroup().getIOMetricGroup().getIdleTimeMsPerSecond();
    busy = new BusyShare(idle::getAccumulatedCount, nowMillis);
  }

  void flushed(long nowMillis) {
    flushedMillis = nowMillis;
  }

  boolean isDue(long nowMillis) {
    long waited = nowMillis - flushedMillis;
    int delays = hasBacklog() ? DELAYS_IN_A_BACKLOG : busy.isHigh(nowMillis) ? DELAYS_WHEN_BUSY : 1;
    return waited >= delayMillis * delays || waited < 0;
  }

  /** When to ask again about a batch that is not due. */
  long nextLookMillis(long nowMillis) {
    return (nowMillis - flushedMillis < delayMillis ? flushedMillis : nowMillis) + delayMillis;
  }

  private boolean hasBacklog() {
    for (InputGate gate : task.getAllInputGates()) {
      if (gate.isAvailable()) {
        return true;
      }
    }
    return false;
  }
}
