package io.kinestream.operators.streams;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.runtime.align.Aligner;
import java.util.EnumMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** The metrics of packets and streams. Their names are public. */
public final class AlignmentMetrics {
  private final MetricGroup group;
  private final Counter packets;
  private final Counter samples;
  private final Counter gaps;
  private final Counter expired;
  private final Counter modelChanges;
  private final Map<Aligner.Event, Counter> events = new EnumMap<>(Aligner.Event.class);
  private final Map<Reason, Counter> refusals = new EnumMap<>(Reason.class);

  public AlignmentMetrics(
      MetricGroup group, Gauge<Long> activeStreams, Gauge<Integer> waitingStreams) {
    this.group = group;
    packets = group.counter("packets");
    samples = group.counter("samples");
    gaps = group.counter("gaps");
    expired = group.counter("expiredStreams");
    modelChanges = group.counter("modelChanges");
    group.gauge("activeStreams", activeStreams);
    group.gauge("waitingStreams", waitingStreams);
    for (Aligner.Event event : Aligner.Event.values()) {
      events.put(event, group.addGroup("event", event.metricLabel()).counter("alignments"));
    }
  }

  public void packet(Packet packet) {
    packets.inc();
    samples.inc(packet.rows());
  }

  public void event(Aligner.Event event) {
    requireNonNull(events.get(event)).inc();
    if (event == Aligner.Event.HOLE_BRIDGED || event == Aligner.Event.SEGMENT_ENDED) {
      gaps.inc();
    }
  }

  public void refused(Reason reason) {
    refusals
        .computeIfAbsent(
            reason, cause -> group.addGroup("reason", cause.word()).counter("rejections"))
        .inc();
  }

  public void expired() {
    expired.inc();
  }

  public void modelChanged() {
    modelChanges.inc();
  }
}
