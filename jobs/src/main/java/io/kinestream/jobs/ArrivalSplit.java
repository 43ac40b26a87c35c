package io.kinestream.jobs;

import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.operators.Recognition;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.Rejection;
import java.util.EnumMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Passes packets on, and counts and diverts the records that were not packets. */
final class ArrivalSplit extends ProcessFunction<Arrival, Packet> {
  private static final long serialVersionUID = 1L;

  static final OutputTag<Rejection> REJECTED =
      new OutputTag<>("rejected", new RejectionSerializer().typeInformation());

  private transient @Nullable Map<Reason, Counter> counters;

  @Override
  public void processElement(Arrival arrival, Context context, Collector<Packet> packets) {
    if (arrival instanceof Arrival.Accepted accepted) {
      packets.collect(accepted.packet());
    } else if (arrival instanceof Rejection rejection) {
      counter(rejection.cause()).inc();
      context.output(REJECTED, rejection);
    }
  }

  private Counter counter(Reason reason) {
    if (counters == null) {
      counters = new EnumMap<>(Reason.class);
    }
    return counters.computeIfAbsent(
        reason,
        cause ->
            getRuntimeContext()
                .getMetricGroup()
                .addGroup(Recognition.METRIC_GROUP)
                .addGroup("reason", cause.word())
                .counter("rejections"));
  }
}
