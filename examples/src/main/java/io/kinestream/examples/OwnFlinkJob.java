package io.kinestream.examples;

import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.operators.Recognition;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.Collector;

/** Adds recognition to a Flink job that has its own source and format. */
public final class OwnFlinkJob {
  private OwnFlinkJob() {}

  /** From lines of {@code subject,time_us,value,value,...} at 50 Hz to changes of activity. */
  public static DataStream<String> changes(DataStream<String> lines, String modelLocation) {
    DataStream<Packet> packets = lines.map(OwnFlinkJob::parse, Recognition.packetType());
    return Recognition.of(modelLocation)
        .apply(packets)
        .results()
        .flatMap(OwnFlinkJob::describe, Types.STRING);
  }

  private static Packet parse(String line) {
    String[] fields = line.split(",", -1);
    float[] sample = new float[fields.length - 2];
    for (int i = 0; i < sample.length; i++) {
      sample[i] = Float.parseFloat(fields[i + 2]);
    }
    // A packet that names no channels has the model's, in the model's order.
    return new Packet(
        new StreamId(fields[0], ""),
        Long.parseLong(fields[1]),
        50,
        List.of(),
        sample.length,
        sample,
        null);
  }

  private static void describe(Result result, Collector<String> out) {
    if (result instanceof Transition change) {
      out.collect(change.from() + " -> " + change.to());
    }
  }
}
