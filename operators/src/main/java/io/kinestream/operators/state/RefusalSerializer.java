package io.kinestream.operators.state;

import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Serializes refusals. */
public final class RefusalSerializer extends VersionedSerializer<Refusal> {
  private static final long serialVersionUID = 1L;

  private final PacketSerializer packets = new PacketSerializer();

  public RefusalSerializer() {
    super(Refusal.class, 2);
  }

  @Override
  public void serialize(Refusal refusal, DataOutputView out) throws IOException {
    packets.serialize(refusal.packet(), out);
    StringValue.writeString(refusal.reason(), out);
    StringValue.writeString(refusal.detail(), out);
  }

  @Override
  public Refusal deserialize(DataInputView in) throws IOException {
    return new Refusal(
        packets.deserialize(in), Reason.of(StringValue.readString(in)), StringValue.readString(in));
  }
}
