package io.kinestream.operators;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Packet;
import io.kinestream.models.runtime.align.Aligner;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** The metrics of packets and streams. Their names are public. */
final class AlignmentMetrics {
  private final MetricGroup group;
  private final Counter packets;
  private final Counter samples;
  private final Counter gaps;
  private final Counter expired;
  private final Counter modelChanges;
  private final Map<Aligner.Event, Counter> events = new EnumMap<>(Aligner.Event.class);
  private final Map<String, Counter> refusals = new HashMap<>();

  AlignmentMetrics(MetricGroup operator, Gauge<Long> activeStreams, Gauge<Integer> waitingStreams) {
    group = operator.addGroup(Recognition.METRIC_GROUP);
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

  void packet(Packet packet) {
    packets.inc();
    samples.inc(packet.rows());
  }

  void event(Aligner.Event event) {
    requireNonNull(events.get(event)).inc();
    if (event == Aligner.Event.HOLE_BRIDGED || event == Aligner.Event.SEGMENT_ENDED) {
      gaps.inc();
    }
  }

  void refused(String reason) {
    refusals
        .computeIfAbsent(reason, word -> group.addGroup("reason", word).counter("rejections"))
        .inc();
  }

  void expired() {
    expired.inc();
  }

  void modelChanged() {
    modelChanges.inc();
  }
}
