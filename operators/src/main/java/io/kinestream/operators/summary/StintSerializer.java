package io.kinestream.operators.summary;

import io.kinestream.models.summary.Stint;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Serializes what passes from the bout operator to the summary operator. */
final class StintSerializer extends VersionedSerializer<Stint> {
  private static final long serialVersionUID = 1L;

  StintSerializer() {
    super(Stint.class, 1);
  }

  @Override
  public void serialize(Stint stint, DataOutputView out) throws IOException {
    out.writeUTF(stint.subject());
    out.writeUTF(stint.activity());
    out.writeLong(stint.fromMicros());
    out.writeLong(stint.toMicros());
    StringValue.writeString(stint.previous(), out);
    out.writeBoolean(stint.paused());
  }

  @Override
  public Stint deserialize(DataInputView in) throws IOException {
    return new Stint(
        in.readUTF(),
        in.readUTF(),
        in.readLong(),
        in.readLong(),
        StringValue.readString(in),
        in.readBoolean());
  }
}
