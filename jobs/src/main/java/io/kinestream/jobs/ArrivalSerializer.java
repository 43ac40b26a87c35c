package io.kinestream.jobs;

import io.kinestream.operators.state.PacketSerializer;
import io.kinestream.operators.state.VersionedSerializer;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.Rejection;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes what the source gives. */
final class ArrivalSerializer extends VersionedSerializer<Arrival> {
  private static final long serialVersionUID = 1L;

  private final PacketSerializer packets = new PacketSerializer();
  private final RejectionSerializer rejections = new RejectionSerializer();

  ArrivalSerializer() {
    super(Arrival.class, 2);
  }

  @Override
  public void serialize(Arrival arrival, DataOutputView out) throws IOException {
    out.writeBoolean(arrival instanceof Arrival.Accepted);
    if (arrival instanceof Arrival.Accepted accepted) {
      packets.serialize(accepted.packet(), out);
    } else {
      rejections.serialize((Rejection) arrival, out);
    }
  }

  @Override
  public Arrival deserialize(DataInputView in) throws IOException {
    return in.readBoolean()
        ? new Arrival.Accepted(packets.deserialize(in))
        : rejections.deserialize(in);
  }
}
